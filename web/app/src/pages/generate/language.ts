import type { StreamParser } from "@codemirror/language";

const KEYWORDS = [
  "let context style colou?rs room ground door window path area grow place try class plan do if else repeat while for",
  "inside backtrack require function elements? shape start rule map step end heuristic theme use roofs grounds size",
  "outline walls marker space town origin river highway roads pattern piece building sign fact unless test then drop",
  "boundary streets terrain steps parameter agent artifact energy influence spent land sea heights region ridge valley",
  "lake erode rivers road plant tree",
];
const STATEMENTS = new RegExp(`^(${KEYWORDS.join(" ").replaceAll(" ", "|")})\\b(?![(:])`, "i");

/** Colours a recipe. The server alone decides what it means. */
export const recipeLanguage: StreamParser<unknown> = {
  token(stream) {
    const startsStatement = /^\s*(\}\s*)?((try|else)\s+)?$/i.test(stream.string.slice(0, stream.pos));
    if (stream.match(/^(#|\/\/).*/)) return "comment";
    if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
    if (stream.match(/^(IF|THEN|ELSE|ELSEIF|ENDIF|STOC|ENDSTOC|PUSH|POP|LET|NIL|IN|%each|%rest)\b/)) return "keyword";
    if (stream.match(/^\d+(\.\d+)?/)) return "number";
    if (stream.match(startsStatement ? STATEMENTS : /^(as|where|from|until|with|without|within|persist)\b/i))
      return "keyword";
    if (stream.match(/^(\w+(?=\()|\?\w+)/)) return "atom";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
};
