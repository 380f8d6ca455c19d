import type { SparqlAnswer } from "./types";

export type Parameters = Record<string, string | number | boolean | null | undefined>;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export const UNREACHABLE = "The server does not answer. Is `shapewright serve` still running?";

/** Parameters that are empty or false are left out. */
export function url(path: string, parameters: Parameters = {}): string {
  const given = Object.entries(parameters).filter(([, value]) => value || value === 0);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}?${query}` : path;
}

export function assetUrl(id: string, route = "", parameters: Parameters = {}): string {
  return url(`/api/assets/${encodeURIComponent(id)}${route}`, parameters);
}

export function failure(status: number, body: string): ApiError {
  try {
    return new ApiError(JSON.parse(body).error, status);
  } catch {
    return new ApiError(status >= 502 ? UNREACHABLE : `The server answered with status ${status}.`, status);
  }
}

export async function request(address: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(address, init).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new ApiError(UNREACHABLE, 0);
  });
  if (!response.ok) throw failure(response.status, await response.text());
  return response;
}

export async function get<T>(address: string, signal?: AbortSignal): Promise<T> {
  return (await request(address, { signal })).json();
}

function requestWith(method: string, address: string, body?: object, signal?: AbortSignal): Promise<Response> {
  return request(address, { method, signal, body: body instanceof FormData ? body : JSON.stringify(body) });
}

export async function send<T>(method: string, address: string, body?: object, signal?: AbortSignal): Promise<T> {
  return (await requestWith(method, address, body, signal)).json();
}

export interface Edited<T> {
  result: T;
  /** The number by which the edit is undone. A request that changed nothing has none. */
  edit: number | undefined;
}

export async function sendEdit<T>(method: string, address: string, body?: object): Promise<Edited<T>> {
  const response = await requestWith(method, address, body);
  const number = response.headers.get("Shapewright-Edit");
  return { result: await response.json(), edit: number === null ? undefined : Number(number) };
}

export function isUpdate(text: string): boolean {
  const start = text.replace(/^(\s|#.*|prefix\s*[^\s:]*:\s*<[^>]*>|base\s*<[^>]*>)*/i, "");
  return /^(insert|delete|with|load|clear|drop|create|add|move|copy)\b/i.test(start);
}

export function sparqlRequest(
  text: string,
  accept: string,
  signal?: AbortSignal,
  parameters: Parameters = {},
): Promise<Response> {
  const kind = isUpdate(text) ? "update" : "query";
  const headers = { "Content-Type": `application/sparql-${kind}`, Accept: accept };
  return request(url("/sparql", parameters), { method: "POST", headers, body: text, signal });
}

export async function sparql(text: string, signal?: AbortSignal): Promise<SparqlAnswer> {
  return (await sparqlRequest(text, "application/sparql-results+json", signal)).json();
}
