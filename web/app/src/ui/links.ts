/** The app's own URLs. */

import { url } from "../api/client";

export function assetLink(id: string, part?: string): string {
  return part ? url(`/assets/${id}/annotate`, { part }) : `/assets/${id}`;
}

/** A filter as the search box takes it. */
export function filter(key: string, value: string): string {
  return /[\s()]/.test(value) ? `${key}:"${value}"` : `${key}:${value}`;
}

export function searchLink(key: string, value: string, parts = false): string {
  return url("/", { q: filter(key, value), parts });
}

export function likeLink(id: string, part?: string): string {
  return url("/", { like: id, part });
}

export function termLink(iri: string): string {
  return url("/ontology", { term: iri });
}
