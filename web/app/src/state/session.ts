import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Session } from "../api/types";

export const SessionContext = createContext<Session>({ user: null, can_read: false, can_write: false, prefixes: [] });

export function useSession(): Session {
  return useContext(SessionContext);
}
