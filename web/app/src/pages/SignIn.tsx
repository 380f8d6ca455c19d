import type { VNode } from "preact";
import { send } from "../api/client";
import { attempt } from "../state/notices";
import { LineForm } from "../ui/LineForm";
import { Empty } from "../ui/Status";

export function SignIn({ onDone }: { onDone: () => void }): VNode {
  const signIn = (token: string): Promise<boolean> =>
    attempt(() => send("POST", "/api/session", { token }).then(onDone));
  return (
    <Empty title="This library needs a token">
      <p>
        Whoever runs the server makes one with <code>shapewright token add NAME</code>.
      </p>
      <LineForm label="Token" type="password" action="Sign in" onSubmit={signIn} />
    </Empty>
  );
}
