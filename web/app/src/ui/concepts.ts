import type { Concept } from "../api/types";

/** The ontologies whose terms are the library's own machinery. */
const MACHINERY = ["suggestion", "tool"];

export function givable(concepts: Concept[] | undefined, sort: Concept["sort"]): Concept[] {
  return (concepts ?? []).filter(
    (concept) => concept.sort === sort && concept.is_open && !MACHINERY.includes(concept.ontology),
  );
}

/** The IRIs of the classes that parts usually have. */
export function ofParts(concepts: Concept[]): Set<string> {
  const found = new Set(["urn:shapewright:object#Component", "urn:shapewright:human#BodyPart"]);
  for (const above of found) for (const { iri, broader } of concepts) if (broader.includes(above)) found.add(iri);
  return found;
}

/** Those that a few letters may mean: the very word first, then those that start so, the likely, used and short ones first. */
export function matching(concepts: Concept[], text: string, likely = new Set<string>()): Concept[] {
  const typed = text.trim().toLowerCase();
  const words = typed.split(/\s+/);
  const fit = (name: string): number => {
    const lower = name.toLowerCase();
    if (lower.startsWith(typed)) return lower === typed ? 0 : 2;
    if (words.every((word) => lower.split(/[\s-]/).some((own) => own.startsWith(word)))) return 4;
    return lower.includes(typed) ? 6 : Infinity;
  };
  const use = (concept: Concept): number =>
    2 * Number(likely.has(concept.iri)) + Math.sign(concept.assets + concept.parts);
  return concepts
    .map((concept) => ({
      concept,
      rank: Math.min(fit(concept.label), ...concept.synonyms.map((name) => fit(name) + 1)),
    }))
    .filter(({ rank }) => rank < Infinity)
    .sort(
      (a, b) => a.rank - b.rank || use(b.concept) - use(a.concept) || a.concept.label.length - b.concept.label.length,
    )
    .map(({ concept }) => concept);
}
