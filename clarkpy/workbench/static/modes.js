// Highlighting for each notation, as modes of the Ace editor.

const token = (name, regex, next) => ({ token: name, regex, ...(next && { next }) });

const REGEX = token("string.regexp", /\/(?:\\.|[^/\\])+\/i?/);
const QUOTED = token("string", /"(?:\\.|[^"\\])*"i?/);
const CLASS = token("variable", /\$\$|\$[\w\u00c0-\uffff-]+/);
const WORD = token("text", /[\w\u00c0-\uffff][\w\u00c0-\uffff-]*/);
const OPERATOR = token("keyword.operator", /[|&!*+?:]|\{\d*,?\d*\}/);
const CONTEXT = token("keyword", /(?:not|and|earlier|later|anywhere|any)(?![\w-])/);
const DIRECTIVES = [
  token("keyword", /^\s*@(?:counter-)?example\b(?:\([^)]*\))?/, "example"),
  token(["keyword", "entity.name.function"], /^(@rule\s+)(\S+)/),
  token(["keyword", "string"], /^(@(?:include|types|markup|tagset|functions|tokenizer|lexicon|within)\s+)(.*)/),
  token(["keyword", "variable", "text", "string"], /^(@list\s+)([^\s=]+)(\s*=\s*)(.*)/),
  token(["keyword", "variable"], /^(@(?:macro|category|variable)\s+)([^\s=]+)/),
  token("keyword", /^@[\w-]+/),
];
const EXAMPLE = [token("example.match", /\[[^\]]*\]/), token("example", /$/, "start"), { defaultToken: "example" }];

const NOTATIONS = {
  clark: {
    comment: "#",
    start: [
      token("comment", /(?:^|\s)#.*/),
      ...DIRECTIVES,
      token(["markup", "keyword.operator"], /^(\S.*?)(->)/),
      token("string", /"(?:\^.|[^"^])*"i?/),
      REGEX, CLASS, CONTEXT, WORD, OPERATOR,
    ],
  },
  xtdl: {
    comment: ";;",
    start: [
      token("comment", /(?:;|\/\/).*/),
      ...DIRECTIVES,
      token(["entity.name.function", "keyword.operator"], /^([^\s:]+\s*)(:[>/])/),
      token(["markup", "keyword.operator"], /^([^\s:][^:"]*)(:[=<+])/),
      token("keyword", /@[\w-]+|(?:where|any)(?![\w-])/),
      token("keyword.operator", /->/),
      token("variable.parameter", /[#%][\w-]+/),
      token("constant", /[A-Z][A-Z_\d]+\b/),
      QUOTED, REGEX, CLASS, WORD, OPERATOR,
    ],
  },
  mice: {
    comment: "%",
    start: [
      token("comment", /(?:^|\s)[%#].*/),
      ...DIRECTIVES,
      token(["entity.name.function", "constant", "keyword.operator"], /^([^\s[]+)((?:\[[^\]]*\])?\s*)(==>)/),
      token("constant", /\[[^\]]*\]/),
      QUOTED, REGEX, CLASS, CONTEXT, WORD, OPERATOR,
    ],
  },
  nert: {
    comment: "#",
    start: [
      token("comment", /^\s*#.*|\s#\s[^>)]*$/),
      ...DIRECTIVES,
      token("keyword", /^\s*(?:Counter-example|Example):/, "example"),
      token(["keyword", "entity.name.function", "keyword"], /^(Rule\()([^)]*)(\))/),
      token("keyword", /^\s*(?:Not )?(?:Match|Left|Right|Before|After|Exists|Priority|Action):/),
      token("variable", /^[\w-]+(?=\s*=)|\{[A-Za-z][\w-]*\}|\$\$/),
      token("string.regexp", /\\[pP]\{\w+\}/),
      token("variable.parameter", /\\\d+(?:\.\.\d+)?(?::\w+)?/),
      token("constant", /(?:orth|base|pos|case|num|gen|deg|per|sem|all)!?[~=]/),
      token("markup", /[<>]/),
      WORD, OPERATOR,
    ],
  },
  // CLaRK's own grammars: the expressions stand as text inside XML.
  xml: {
    start: [
      token("comment", /<!--/, "comment"),
      token("markup", /<[/?]?[\w:.-]+|[/?]?>/),
      token("constant", /&#?\w+;/),
      token("string", /"[^"<]*"/),
      CLASS, WORD, OPERATOR,
    ],
  },
  toml: {
    comment: "#",
    start: [
      token("comment", /#.*/),
      token("markup", /^\s*\[.*\]\s*$/),
      token("variable", /^\s*[\w.-]+(?=\s*=)/),
      token("string", /'[^']*'/),
      token("constant", /(?:true|false|\d+)\b/),
      QUOTED, WORD,
    ],
  },
  list: { comment: "#", start: [token("comment", /^#.*/), token("constant", /\t.*/)] },
};
NOTATIONS.tdl = NOTATIONS.xtdl;

export function modeFor(path) {
  const notation = NOTATIONS[path.split(".").pop().toLowerCase()] ?? NOTATIONS.list;
  const { Mode } = ace.require("ace/mode/text");
  const { TextHighlightRules } = ace.require("ace/mode/text_highlight_rules");
  const mode = new Mode();
  mode.lineCommentStart = notation.comment;
  mode.HighlightRules = function () {
    const rules = new TextHighlightRules();
    // Ace writes into the rules that it is given, and the notations share theirs.
    rules.$rules = structuredClone({
      start: notation.start,
      example: EXAMPLE,
      comment: [token("comment", /-->/, "start"), { defaultToken: "comment" }],
    });
    return rules;
  };
  return mode;
}
