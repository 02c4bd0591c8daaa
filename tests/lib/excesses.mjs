// Programs that exceed a limit at its default, by the option that raises it. Each function gives
// files, as a shape does.
import { PREFIXES, crawl, ldl, ldql, ldscript, lines, repeat, sparql, squall } from './shapes.mjs';

export const MEMORY_CAP = 'ulimit -v 262144'; // KiB

const MEBIBYTE = 1 << 20;
const tooLarge = () => Buffer.alloc(65 * MEBIBYTE, '# a comment\n');
const nest = (open, middle, close, depth = 100_000) =>
  open.repeat(depth) + middle + close.repeat(depth);
const LONG = 'x'.repeat(20_000);
const withKnowledge = (name, text) => ({ ...ldl('query C'), [name]: text });

const SOURCE = {
  ...Object.fromEntries(
    ['squall', 'rq', 'lds', 'ldql', 'crawl', 'ldl'].map((extension) => [
      `a .${extension} file`,
      () => ({ [`main.${extension}`]: tooLarge() }),
    ]),
  ),
  'a library': () => ({ ...ldscript('@import <library.lds> ASK {}'), 'library.lds': tooLarge() }),
  'a schema': () => ({ ...squall('what p A?'), 'schema.ttl': tooLarge() }),
  'a knowledge base in OWL': () => withKnowledge('kb.ttl', tooLarge()),
  'a knowledge base in the notation': () => withKnowledge('kb.dl', tooLarge()),
};

const OUTPUT = {
  SQUALL: () => squall(`${repeat(5000, 'Ann#', ' and ')} p "${LONG}".`),
  SPARQL: () => sparql(`ASK { "${LONG}"${repeat(5000, ':p# [ :q 1 ]', ' ; ')} }`),
  LDScript: () =>
    ldscript(`ASK { ${lines(5000, 'FILTER (us:f(?x#))')} } FUNCTION us:f(?x) { ?x = "${LONG}" }`),
  LDQL: () => ldql(`MATCH { "${LONG}" ${repeat(5000, ':p# [ :q 1 ]', ' ; ')} }`),
  crawl: () => crawl(`select $${LONG} where $${LONG} ${repeat(5000, ':p# 1', ' ; ')}`),
  λDL: () => ({
    ...ldl(`${lines(4000, 'let x# = query C# in')} head x0`),
    'kb.dl': `<urn:${LONG}> <= D ${lines(4000, 'D <= C#')}`,
  }),
};

const NESTING = {
  'SQUALL, brackets': () => squall(`whether A p ${nest('(', 'B', ')')}`),
  'SQUALL, negations': () => squall(`whether ${nest('not ', 'A p B', '')}`),
  'SPARQL, groups': () => sparql(`ASK ${nest('{', '', '}')}`),
  'SPARQL, nothing but brackets': () => ({ 'main.rq': `ASK ${'{'.repeat(63 * MEBIBYTE)}` }),
  'SPARQL, the same in UTF-16': () => ({
    'main.rq': Buffer.from(`ASK ${'{'.repeat(31 * MEBIBYTE)}`, 'utf16le'),
  }),
  'SPARQL, a sum': () => sparql(`ASK { FILTER (${nest('1 + ', '1', '')}) }`),
  'SPARQL, paths': () => sparql(`ASK { ?s ${nest('(', ':p', ')*')} ?o }`),
  'LDScript, lets': () =>
    ldscript(`FUNCTION us:f() { LET (${repeat(100_000, 'x# = 1', ', ')}) {} }`),
  'LDScript, branches': () => ldscript(`FUNCTION us:f(x) { ${nest('IF (x) {} ELSE ', '{}', '')} }`),
  'LDScript, imports': () => ({
    ...ldscript('@import <0.lds> ASK {}'),
    ...Object.fromEntries(
      Array.from({ length: 300 }, (_, i) => [`${i}.lds`, i < 299 ? `@import <${i + 1}.lds>` : '']),
    ),
  }),
  'LDQL, queries': () => ldql(nest('PROJECT ?x (', 'MATCH {}', ')')),
  'LDQL, paths': () => ldql(`FOLLOW ${nest('[', 'EPS', ']')} MATCH {}`),
  'crawl, scopes': () => crawl(nest('{', 'success', '}')),
  'crawl, loops': () => crawl(lines(1000, 'do select $x# where $x# :p :o')),
  'crawl, negations': () => crawl(`where ${nest('!', 'true', '')}`),
  'λDL, abstractions': () => ldl(nest('\\x : C. ', 'x', '')),
  'λDL, lets': () => ldl(nest('let x = 1 in ', 'x', '')),
  'λDL, projections': () => ldl(nest('', 'a', '.r')),
  'λDL, types that grow': () =>
    ldl(`let x0 = a in ${lines(10_000, 'let x§ = head x#.r in')} x10000`),
  'λDL, cases': () => ldl(`case a of ${lines(2000, 'type C# as x -> 1')} default 2`),
  'a schema': () => ({
    ...squall('what p A?'),
    'schema.ttl': `${PREFIXES} :s :p ${nest('[ :p ', ':o', ']')} .`,
  }),
  'a knowledge base in OWL, brackets': () =>
    withKnowledge('kb.ttl', `${PREFIXES} :s :p ${nest('(', '', ')')} .`),
  'a knowledge base in OWL, labels': () =>
    withKnowledge(
      'kb.ttl',
      `${PREFIXES} :C rdfs:subClassOf _:n0 . ${lines(10_000, '_:n# owl:complementOf _:n§ .')}`,
    ),
  'a knowledge base in the notation': () => withKnowledge('kb.dl', `C <= ${nest('not ', 'D', '')}`),
};

// Thirteen pigeons, twelve holes.
const PIGEONS = Array.from({ length: 13 }, (_, pigeon) => [
  `C <= ${repeat(12, `P${pigeon}H#`, ' or ')}`,
  ...Array.from({ length: pigeon }, (_, other) => lines(12, `P${pigeon}H# <= not P${other}H#`)),
])
  .flat()
  .join('\n');

const WORK = {
  'SQUALL, coordination': () => squall(`${repeat(40, 'for A or B,')} what p A?`),
  'SQUALL, quantifiers': () => squall(`which c ${repeat(40, 'p# some and every c# that')} q A?`),
  'SPARQL, a long prefix': () =>
    sparql(`PREFIX p: <http://example.org/${LONG}> ASK { ${lines(20_000, 'p:s p:p p:o .')} }`),
  'SPARQL, a long base': () =>
    sparql(`BASE <http://example.org/${LONG}/> ASK { ${lines(20_000, '<s> <p> <o> .')} }`),
  'LDQL, a long circle of seeds': () =>
    ldql(`${lines(5000, 'SEED ?x# (MATCH { ?x§ :p 1 }) AND')} SEED ?x5000 (MATCH { ?x0 :p 1 })`),
  'λDL, types that double': () =>
    ldl(`let x0 = a in ${lines(60, 'let x§ = if true then head x#.r else head x#.s in')} x60`),
  'λDL, a long default namespace': () =>
    ldl(`PREFIX : <http://example.org/${LONG}> query {${repeat(50_000, 'a', ', ')}}`),
  'a knowledge base, hard cases': () => withKnowledge('kb.dl', PIGEONS),
  'a knowledge base, shared nodes': () =>
    withKnowledge(
      'kb.ttl',
      `${PREFIXES} :C rdfs:subClassOf _:n0 . _:n60 owl:complementOf :D .
        ${lines(60, '_:n# owl:unionOf (_:n§ [ owl:complementOf _:n§ ]) .')}`,
    ),
  'a knowledge base, a long prefix': () =>
    withKnowledge(
      'kb.ttl',
      `PREFIX : <http://example.org/${LONG}> ${lines(20_000, ':s# :p :o .')}`,
    ),
};

export const EXCESSES = Object.fromEntries(
  Object.entries({ source: SOURCE, output: OUTPUT, nesting: NESTING, work: WORK }).flatMap(
    ([limit, programs]) =>
      Object.entries(programs).map(([name, files]) => [
        `--max-${limit}: ${name}`,
        { files, message: new RegExp(`error: .*limit of \\d+[^]*--max-${limit}`) },
      ]),
  ),
);
