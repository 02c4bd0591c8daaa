// The blocks of a page in Markdown or mdoc, and a shell's way with their words.

// A block has the `words` that mark it, its `text`, its `line`, and the `start` and `end` of its
// text in the page. `spell` writes a text as the page would have it.
const MARKDOWN = {
  block: /^(?<head>(?<indent> *)```(?<mark>.*)\n)(?<body>(?:.*\n)*?)\k<indent>```$/gm,
  read: (body, indent) => body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  spell: (text, indent) => text.replace(/^(?=.)/gm, indent),
};

const MDOC = {
  block: /^(?<head>(?:\.\\" (?<mark>.*)\n)?\.Bd -literal.*\n)(?<body>(?:.*\n)*?)\.Ed$/gm,
  read: (body) => body.replace(/\\(&|e|\(aq)/g, (_, name) => ({ e: '\\', '(aq': "'" })[name] ?? ''),
  spell: (text) => text.replaceAll('\\', '\\e').replace(/^[.']/gm, '\\&$&'),
};

const wordsOf = (line) =>
  (line.match(/(?:'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/'([^']*)'/g, '$1'));

export function blocksOf(path, page) {
  const syntax = path.endsWith('.md') ? MARKDOWN : MDOC;
  return [...page.matchAll(syntax.block)].map(({ index, groups }) => {
    const { head, mark = '', body, indent } = groups;
    return {
      words: wordsOf(mark),
      text: syntax.read(body, indent),
      line: page.slice(0, index).split('\n').length,
      start: index + head.length,
      end: index + head.length + body.length,
      spell: (text) => syntax.spell(text, indent),
    };
  });
}
