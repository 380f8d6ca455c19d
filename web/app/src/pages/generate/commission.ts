import { type Parameters, request, url } from "../../api/client";

/** All that decides a scene. */
export interface Commission {
  generator: string;
  recipe: string;
  text: string;
  seed: number;
  /** For a grammar: what it builds on. */
  maps: { name: string; text: string }[];
}

export async function ask(
  { generator, ...body }: Commission,
  route: string,
  parameters: Parameters,
  signal?: AbortSignal,
): Promise<Response> {
  const address = url(`/api/generate/${encodeURIComponent(generator)}${route}`, parameters);
  return request(address, { method: "POST", body: JSON.stringify(body), signal });
}

/** The page's policy lets a picture come from its own data, and such a URL needs no freeing. */
export function dataUrl(blob: Blob): Promise<string> {
  return new Promise((done) => {
    const reader = new FileReader();
    reader.onload = () => done(String(reader.result));
    reader.readAsDataURL(blob);
  });
}
