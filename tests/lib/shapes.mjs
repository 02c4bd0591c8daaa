// Programs of any size. A shape takes a count, and gives files by their names: the program first,
// and then any schema, knowledge base or library.
import { folderWith } from './folders.mjs';

// In the phrase, # is the index and § the one after it.
export const repeat = (count, phrase, joint = ' ') =>
  Array.from({ length: count }, (_, index) =>
    phrase.replaceAll('#', index).replaceAll('§', index + 1),
  ).join(joint);

export const lines = (count, phrase) => `${repeat(count, phrase, '\n')}\n`;

export const PREFIXES = `PREFIX : <http://example.org/>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n`;

export const squall = (text) => ({ 'main.squall': text });
export const sparql = (text) => ({ 'main.rq': PREFIXES + text });
export const ldscript = (text) => ({ 'main.lds': text });
export const ldql = (text) => ({ 'main.ldql': text });
export const crawl = (text) => ({ 'main.crawl': text });
export const ldl = (text) => ({ 'main.ldl': text });

// Saves the files in a new folder. The command translates them there.
export function prepare(files) {
  const [program, ...others] = Object.keys(files);
  const options = others.filter((name) => /^(schema|kb)\./.test(name));
  const words = options.map((name) => `--${name.split('.')[0]} ${name}`);
  return { folder: folderWith(files), command: ['squallc', program, ...words].join(' ') };
}

const tree = (count, phrase) =>
  Array.from({ length: count }, (_, index) => phrase(index + 1, index >> 2)).join('\n');

const schema = (count) => ({
  'schema.ttl':
    PREFIXES +
    tree(
      count,
      (i, parent) => `:c${i} a owl:Class ; rdfs:subClassOf :c${parent} .
        :p${i} a owl:DatatypeProperty ; rdfs:domain :c${i} ; rdfs:range xsd:integer .`,
    ),
});

// A fifth as many, as --max-nesting ends a chain of them at about 12,000.
const lets = (count, binding) => lines(count / 5, `let ${binding} in`);

// Those whose growth has a target.
export const MAIN_SHAPES = {
  'SQUALL, a long sentence': (n) =>
    squall(`which c ${repeat(n, 'has a p# greater than #', ' and ')}?`),
  'SQUALL, a long file': (n) => squall(lines(n, 'Every c# is a d#.')),
  'SQUALL, a large schema': (n) => ({ ...squall('which c1 has a p1?'), ...schema(n) }),
  'LDScript, many functions': (n) =>
    ldscript(`SELECT * { ?s :p ?o ${lines(n, 'FILTER (us:f#(?o))')} }
      ${lines(n, 'FUNCTION us:f#(?x) { ?x > # }')}`),
  'LDScript, many recursive functions': (n) =>
    ldscript(`SELECT * { ?s :p ?o FILTER (us:f0(?o)) }
      ${lines(n, 'FUNCTION us:f#(?x) { IF (?x < 1, #, us:f#(?x - 1) + us:f§(?x - 1)) }')}
      FUNCTION us:f${n}(?x) { 0 }`),
  'crawl, a large schema': (n) => ({ ...crawl('select $x $y where $x :p1 $y'), ...schema(n) }),
  'λDL, many functions': (n) =>
    ldl(`${lets(n, 'f# = \\(x : C). case x of type D# as y -> y.p# default x.q#')} f0`),
  'λDL, a large knowledge base in OWL': (n) => ({
    ...ldl('query c1'),
    'kb.ttl': schema(n)['schema.ttl'],
  }),
  'λDL, a large knowledge base in its notation': (n) => ({
    ...ldl('query C1'),
    'kb.dl': tree(n, (i, parent) => `C${i} <= C${parent} and r${i} some D${i}  a${i} : C${i}`),
  }),
};

const prefixes = (n) => lines(n, 'PREFIX p#: <http://example.org/#/>');
const CALL = 'FUNCTION us:f(?x) { ?x + 1 }';
const SHARING = 'FUNCTION us:f(?x) { LET (?y = ?x + 1) { ?y * ?y } }';
const LOOP = 'FUNCTION us:f(?x) { IF (?x < 1, 0, us:f(?x - 1)) }';
const inQuery = (n, pattern, rest) => ldscript(`SELECT * { ${lines(n, pattern)} } ${rest}`);
const inBody = (body, rest = '') =>
  ldscript(`SELECT (us:g(?o) AS ?v) { ?s :p ?o } FUNCTION us:g(?x) { ${body} } ${rest}`);

export const OTHER_SHAPES = {
  'SQUALL, names that the schema lacks': (n) => ({
    ...squall(lines(n / 2, 'Ann q# Bob.')),
    ...schema(n),
  }),

  'SPARQL, triples': (n) => sparql(`SELECT * { ${lines(n, '?x# :p ?x§ .')} }`),
  'SPARQL, unions': (n) => sparql(`SELECT * { ${repeat(n, '{ ?x# :p [] }', ' UNION ')} }`),
  'SPARQL, conjuncts': (n) => sparql(`ASK { ?s :p ?o FILTER (${repeat(n, '?o != #', ' && ')}) }`),
  'SPARQL, options': (n) => sparql(`SELECT * { ${lines(n, 'OPTIONAL { ?s :p# ?x# }')} }`),
  'SPARQL, assignments': (n) => sparql(`SELECT * { ${lines(n, 'BIND (?x# AS ?x§)')} }`),
  'SPARQL, columns': (n) =>
    sparql(`SELECT ${lines(n, '(SUM(?x#) AS ?y#)')} {} GROUP BY ${lines(n, '?z#')}`),
  'SPARQL, prefixes': (n) => sparql(`${prefixes(n)} ASK { ${lines(n, '?s p#:p ?o .')} }`),
  'SPARQL, operations': (n) => sparql(repeat(n, 'INSERT DATA { :s :p [ :q # ] }', ';\n')),

  'LDScript, calls in filters': (n) => inQuery(n, '?s :p ?x# FILTER (us:f(?x#))', CALL),
  'LDScript, calls in assignments': (n) => inQuery(n, '?s :p ?x# BIND (us:f(?x#) AS ?y#)', CALL),
  'LDScript, calls after a group': (n) =>
    ldscript(`ASK { { ${lines(n, '?s :p ?x# .')} } ${lines(n, 'FILTER (us:f(?x#))')} } ${CALL}`),
  'LDScript, calls in options': (n) =>
    inQuery(n, 'OPTIONAL { ?s :p ?x# FILTER (us:f(?x#)) }', CALL),
  'LDScript, calls in columns': (n) =>
    ldscript(`SELECT ${lines(n, '(us:f(?o) AS ?y#)')} { ?s :p ?o } ${CALL}`),
  'LDScript, columns that share a value': (n) =>
    ldscript(`SELECT ${lines(n, '(us:f(?y#) AS ?y§)')} { ?s :p ?y0 } ${SHARING}`),
  'LDScript, aggregates that share a value': (n) =>
    ldscript(`SELECT ${lines(n, '(us:f(SUM(?o + #) + RAND()) AS ?y#)')} { ?s :p ?o } ${SHARING}`),
  'LDScript, filters for the runtime': (n) => inQuery(n, '?s :p ?x# FILTER (us:f(?x#))', LOOP),
  'LDScript, assignments for the runtime': (n) =>
    inQuery(n, '?s :p ?x# BIND (us:f(?x#) AS ?y#)', LOOP),
  'LDScript, operations': (n) =>
    ldscript(
      `${repeat(n, 'INSERT { ?s :q # } WHERE { ?s :p ?o FILTER (us:f(?o)) }', ';')} ${CALL}`,
    ),
  'LDScript, statements': (n) => inBody(lines(n, 'xt:print(?x + #);')),
  'LDScript, queries in a function': (n) =>
    inBody(lines(n, 'FOR (SELECT ?y# { ?x :p# ?y# }) { xt:print(?y#) };')),
  'LDScript, functions with queries': (n) =>
    ldscript(`SELECT * { ?s :p ?o ${lines(n, 'FILTER (us:f#(?o))')} }
      ${lines(n, 'FUNCTION us:f#(?x) { LET (SELECT ?y { ?x :p# ?y }) { ?y } }')}`),
  'LDScript, parameters': (n) =>
    inBody(
      `us:f(${repeat(n, '?x', ', ')})`,
      `FUNCTION us:f(${repeat(n, '?x#', ', ')}) { COALESCE(${repeat(n, '?x#', ', ')}) }`,
    ),
  'LDScript, a list': (n) => inBody(`MAPLIST(us:f, xt:list(${repeat(n, '?x + #', ', ')}))`, CALL),
  'LDScript, calls of a long function': (n) =>
    inQuery(n, 'FILTER (us:f(?x#))', `FUNCTION us:f(?x) { ${lines(n, '?x + #;')} }`),
  'LDScript, calls of a long query': (n) =>
    inQuery(n, 'FILTER (us:f(?x#))', `FUNCTION us:f(?x) { EXISTS { ${lines(n, '?x :p # .')} } }`),
  'LDScript, bare names': (n) => inQuery(n, '?s :p ?x# FILTER (x# > 1)', CALL),

  'LDQL, conjuncts': (n) => ldql(repeat(n, 'MATCH { ?x# :p ?x§ }', ' AND ')),
  'LDQL, unions': (n) => ldql(repeat(n, 'MATCH { ?x :p# ?y# }', ' UNION ')),
  'LDQL, seeds in reverse': (n) =>
    ldql(`${repeat(n, 'SEED ?x§ (MATCH { ?x§ :p ?x# }) AND')} MATCH { :s :p ?x${n} }`),
  'LDQL, triples': (n) =>
    ldql(`MATCH { ?x0 :p :o } AND
    SEED ?x0 (FOLLOW (+, :p, _) MATCH { ${lines(n, '?x# :p ?x§ .')} })`),
  'LDQL, assignments': (n) => ldql(`MATCH { ?x0 :p :o ${lines(n, 'BIND (?x# AS ?x§)')} }`),
  'LDQL, links': (n) => ldql(`FOLLOW ${repeat(n, '(+, :p#, _)', ' / ')} MATCH { ?s :p ?o }`),
  'LDQL, projections': (n) => ldql(repeat(n, 'PROJECT ?x (MATCH { ?x :p# ?y })', ' AND ')),

  'crawl, lookups': (n) => crawl(lines(n, 'from named :d#')),
  'crawl, steps': (n) => crawl(lines(n, 'select $x# where :s :p $x# from named $x#')),
  'crawl, triples': (n) => crawl(`select ${lines(n + 1, '$x#')} where ${lines(n, '$x# :p $x§')}`),
  'crawl, filters': (n) =>
    crawl(`select ${lines(n, '$x#')} where ${lines(n, ':s :p# $x# . $x# > #')}`),
  'crawl, unions': (n) => crawl(`select $x where ${repeat(n, '{ $x :p# # }', ' union ')}`),
  'crawl, definitions': (n) =>
    crawl(`select ${lines(n + 1, '$x#')} where :s :p $x0 . ${lines(n, '$x§ = $x# + 1 .')}`),
  'crawl, scopes': (n) => crawl(lines(n, '{ do select $x where $x :p# :o from named $x }')),

  'λDL, values': (n) => ldl(`let x0 = 1 in ${lets(n, 'x§ = x#')} x1`),
  'λDL, queries': (n) => ldl(`${lets(n, 'x# = query C#')} head x0`),
  'λDL, a union': (n) => ldl(`query ${repeat(n, 'C#', ' or ')}`),
  'λDL, nominals': (n) => ldl(`query {${repeat(n, 'a#', ', ')}}`),
  'λDL, facts': (n) => ({ ...ldl('query r some C'), 'kb.dl': lines(n, 'a# : C  (a#, a§) : r') }),
  'λDL, equal roles': (n) => ({
    ...ldl('query C'),
    'kb.ttl': PREFIXES + lines(n, ':p§ owl:equivalentProperty :p# .'),
  }),
  'λDL, equal names': (n) => ({ ...ldl('query C'), 'kb.dl': `a0 : C ${lines(n, 'a# == a§')}` }),
};
