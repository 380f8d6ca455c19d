/** By title. Each works in any library. */
export const EXAMPLES: Record<string, string> = {
  "The heaviest assets": `SELECT ?asset ?triangles {
  ?asset a sw:Asset ; sw:triangleCount ?triangles
}
ORDER BY DESC(?triangles)
LIMIT 20`,
  "Things to sit on": `SELECT ?asset ?height {
  ?asset a sw:Asset ; smart:offers smart:sit ; sw:realHeight ?height
}
ORDER BY ?height`,
  "Heads of light characters": `# sw:matches takes what the search box takes.
SELECT ?head {
  ?asset sw:hasPart ?head .
  ?head a human:Head
  FILTER(sw:matches(?asset, "class:character triangles:<8000"))
}`,
  "Arms like one arm": `SELECT ?like ?arm ?score {
  { SELECT ?like { ?like a human:LeftArm } ORDER BY ?like LIMIT 1 }
  ?arm a human:Arm
  BIND(sw:similarity(?arm, ?like) AS ?score)
}
ORDER BY DESC(?score)
LIMIT 20`,
  "Named parts and their sizes": `SELECT ?part ?length ?girth {
  GRAPH g:kept-parts { ?part sw:length ?length ; sw:girth ?girth }
}
ORDER BY DESC(?length)
LIMIT 50`,
  "The commonest classes": `SELECT ?class (COUNT(?asset) AS ?assets) {
  ?asset a sw:Asset, ?class
}
GROUP BY ?class
ORDER BY DESC(?assets)
LIMIT 30`,
  "Models with the most holes": `SELECT ?asset ?holes ?shells {
  ?asset a sw:Asset ; sw:boundaryCount ?holes ; sw:shellCount ?shells
}
ORDER BY DESC(?holes)
LIMIT 20`,
  "Tag all that has a skeleton": `# An update is one step of the history.
INSERT { ?asset sw:tag "rigged" }
WHERE { ?asset sw:jointCount ?joints FILTER(?joints > 0) }`,
};
