// Random small webs and LDQL queries, in the forms of ldql.mjs. A query also has its `text`.
import { Random } from '../lib/random.mjs';

export const BASE = 'http://web.example/';
const uri = (name) => `<${BASE}${name}>`;

// Two fragments lead to the document a, a property has a document, and "gone" has none.
const NODES = ['a', 'a#me', 'b', 'c#me', 'd', 'gone'].map(uri);
const PROPERTIES = ['p', 'q'].map(uri);
const LITERALS = ['"one"', '"two"@en'];
const VARIABLES = ['?x', '?y', '?z'];

const binary = (kind, left, right) => ({
  kind,
  left,
  right,
  text: `(${left.text} ${kind} ${right.text})`,
});

export class WebGenerator extends Random {
  // Each form is a function, or a list of its weight and a function.
  oneOf(...forms) {
    const weighted = (form) => (Array.isArray(form) ? Array(form[0]).fill(form[1]) : [form]);
    return this.pick(forms.flatMap(weighted))();
  }

  document(name) {
    const nodes = [...NODES, `_:${name}1`, `_:${name}2`];
    const triple = () => [
      this.pick(nodes),
      this.pick(PROPERTIES),
      this.pick([...nodes, ...LITERALS]),
    ];
    return this.oneOf([12, () => this.several(8, 24, triple)], () => []);
  }

  web() {
    const files = new Map(['a', 'b', 'c', 'd', 'p'].map((name) => [name, this.document(name)]));
    const universe = [...NODES, ...PROPERTIES, uri('unheard-of')];
    const documentOf = (term) => files.get(term.slice(BASE.length + 1).split(/[#>]/)[0]);
    const web = new Map(universe.filter(documentOf).map((term) => [term, documentOf(term)]));
    return Object.assign(web, { universe, files });
  }

  seeds() {
    return this.several(1, 2, () => this.pick(NODES));
  }

  // Its ends mostly differ, so that it mostly matches.
  triplePattern() {
    const node = (variables) => this.pick(this.chance(0.1) ? NODES : variables);
    const subject = node(VARIABLES);
    const object = node(VARIABLES.filter((other) => other !== subject || this.chance(0.2)));
    return [subject, this.pick(this.chance(0.1) ? VARIABLES : PROPERTIES), object];
  }

  // The inside of a group, and sbvars of it.
  elements(depth) {
    const triple = this.triplePattern();
    const bound = triple.filter((term) => VARIABLES.includes(term));
    const plain = { text: `${triple.join(' ')} .`, bound };
    if (!depth) return plain;
    const [left, right] = [this.elements(depth - 1), this.elements(0)];
    const [x, y] = [this.pick(VARIABLES), this.pick(VARIABLES)];
    const [p, q] = [this.pick(PROPERTIES), this.pick(PROPERTIES)];
    const name = this.pick(NODES);
    const after = (text) => ({ text: `${left.text} ${text}`, bound: left.bound });
    const common = [
      [6, () => plain],
      () => ({ text: `${left.text} ${right.text}`, bound: [...left.bound, ...right.bound] }),
      () => after(`OPTIONAL { ${right.text} }`),
      () =>
        after(
          `FILTER (${this.pick(['isIRI', '!isBlank', 'isBlank', '!isLiteral'])}(${this.pick([...left.bound, name])}))`,
        ),
      () => ({
        text: `{ ${left.text} } UNION { ${right.text} }`,
        bound: left.bound.filter((one) => right.bound.includes(one)),
      }),
      () => ({ text: `GRAPH ${x} {}`, bound: [x] }),
      () => ({ text: `GRAPH ?g { ${right.text} }`, bound: ['?g', ...right.bound] }),
      () => ({ text: `GRAPH ${name} { ${right.text} }`, bound: right.bound }),
      () => ({ text: `${x} ${p} [ ${q} ${y} ] .`, bound: [x, y] }),
    ];
    const advanced = [
      () => after(`FILTER ${this.pick(['', 'NOT '])}EXISTS { ${right.text} }`),
      () => after(`MINUS { ${right.text} }`),
      () => after(`FILTER (STRLEN(STR(${x})) > 3)`),
      () => ({ text: `OPTIONAL { ${right.text} }`, bound: [] }),
      () => ({
        text: `${x} ${this.pick([`${p}/${q}`, `${p}+`, `${p}*`, `${p}|^${q}`])} ${y} .`,
        bound: [x, y],
      }),
      () => ({ text: `{ SELECT (COUNT(*) AS ?n${depth}) { ${left.text} } }`, bound: [] }),
      () => ({ text: `VALUES ${x} { ${name} "one" }`, bound: [x] }),
    ];
    return this.oneOf(...common, ...(this.isPlain ? [] : advanced));
  }

  link() {
    const node = () => this.pick(['_', '_', '_', '_', '+', '+', this.pick(NODES)]);
    const object = this.oneOf([12, node], () => this.pick(LITERALS));
    const pattern = [node(), this.pick([...PROPERTIES, ...PROPERTIES, '_', '_', '+']), object];
    return { kind: 'link', pattern, text: `(${pattern.join(', ')})` };
  }

  path(depth) {
    const epsilon = () => ({ kind: 'epsilon', text: 'EPS' });
    if (!depth) return this.oneOf([3, () => this.link()], epsilon);
    const part = () => this.path(depth - 1);
    const step = (variable, query) => ({
      kind: 'step',
      variable,
      query,
      text: `{ ${variable} IN ${query.text} }`,
    });
    return this.oneOf(
      [3, epsilon],
      () => this.link(),
      () => binary('/', part(), part()),
      () => binary('|', part(), part()),
      [2, (inner = part()) => ({ kind: '*', inner, text: `${inner.text}*` })],
      (inner = part()) => ({ kind: 'test', inner, text: `[${inner.text}]` }),
      () => step(this.pick(VARIABLES), this.query(depth - 1)),
    );
  }

  // Every document within reach from which the path leads somewhere.
  everywhere(inner) {
    const link = { kind: 'link', pattern: ['_', '_', '_'] };
    const all = { kind: '*', inner: link, text: '(_, _, _)*' };
    return binary('/', all, { kind: 'test', inner, text: `[${inner.text}]` });
  }

  basic(path, { text, bound }) {
    const pattern = `{ ${text} }`;
    return {
      kind: 'basic',
      path,
      pattern,
      stronglyBound: bound,
      text: `FOLLOW ${path.text} MATCH ${pattern}`,
    };
  }

  seeded(inner, variable = this.pick(VARIABLES)) {
    return { kind: 'seed', variable, inner, text: `SEED ${variable} (${inner.text})` };
  }

  query(depth) {
    const basic = () =>
      this.basic(
        this.path(Math.min(depth + 1, 2) - !depth * this.pick([0, 1])),
        this.elements(this.pick([1, 1, 2])),
      );
    if (!depth) return basic();
    const part = () => this.query(depth - 1);
    return this.oneOf(
      [2, basic],
      () => binary('AND', part(), part()),
      () => binary('UNION', part(), part()),
      [2, () => binary('AND', basic(), this.seeded(part()))],
      () => binary('AND', this.seeded(part()), part()),
      () => binary('AND', part(), binary('UNION', part(), this.seeded(part()))),
      (uris = this.seeds(), inner = part()) => ({
        kind: 'seeds',
        uris,
        inner,
        text: `SEED ${uris.join(' ')} (${inner.text})`,
      }),
      (variables = this.several(1, 2, () => this.pick(VARIABLES)), inner = part()) => ({
        kind: 'project',
        variables,
        inner,
        text: `PROJECT ${variables.join(' ')} (${inner.text})`,
      }),
    );
  }

  // AND and UNION over queries that each bind a variable or two, and may start from another.
  puzzle(depth) {
    if (depth)
      return binary(
        this.pick(['AND', 'AND', 'AND', 'UNION', 'UNION']),
        this.puzzle(this.pick([0, depth - 1, depth - 1])),
        this.puzzle(depth - 1),
      );
    const bound = [this.pick(VARIABLES), this.pick(VARIABLES)];
    const basic = this.basic(
      { kind: 'epsilon', text: 'EPS' },
      { text: `${bound[0]} !<urn:none>|^${this.pick(PROPERTIES)} ${bound[1]}`, bound },
    );
    return this.pick([basic, this.seeded(basic)]);
  }
}

const integer = (value) => `"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`;
const only = (name) => (mapping) => (name in mapping ? { [name]: mapping[name] } : {});

// Queries with FILTER, OPTIONAL and SELECT at any depth. A filter has its `test` of a mapping, and a
// SELECT the function that gives its `answers`.
export class OperatorGenerator extends WebGenerator {
  counts = 0;

  condition() {
    const [x, y] = [this.pick(VARIABLES), this.pick(VARIABLES)];
    return this.pick([
      { text: `BOUND(${x})`, test: (one) => x in one },
      { text: `(!BOUND(${x}))`, test: (one) => !(x in one) },
      { text: `isIRI(${x})`, test: (one) => one[x]?.startsWith('<') },
      { text: `(!isBlank(${x}))`, test: (one) => x in one && !one[x].startsWith('_') },
      { text: `(!sameTerm(${x}, ${y}))`, test: (one) => x in one && y in one && one[x] !== one[y] },
      {
        text: `(!BOUND(${x}) || sameTerm(${x}, ${y}))`,
        test: (one) => !(x in one) || one[x] === one[y],
      },
    ]);
  }

  // `spell` puts the clause somewhere in the query's text.
  filtered(inner, spell = (clause) => `${inner.text} ${clause}`) {
    const { text, test } = this.condition();
    return { kind: 'FILTER', inner, test, text: `(${spell(`FILTER ${text}`)})` };
  }

  selected(inner) {
    const [x, n] = [this.pick(VARIABLES), `?count${this.counts++}`];
    const form = (variables, clause, modifiers, answers) => ({
      kind: 'SELECT',
      inner,
      variables,
      answers,
      text: `(SELECT ${clause} WHERE (${inner.text}) ${modifiers})`,
    });
    const values = (all) => [...new Set(all.map((one) => one[x]))];
    const withValue = (all, value) => all.filter((one) => one[x] === value);
    const iris = (all) =>
      values(all)
        .filter((value) => value?.startsWith('<'))
        .map((iri) => iri.slice(1, -1))
        .sort();
    return this.pick([
      form(undefined, '*', '', (all) => all),
      form([x], x, '', (all) => all.map(only(x))),
      form([], `(COUNT(*) AS ${n})`, '', (all) => [{ [n]: integer(all.length) }]),
      form([x], `${x} (COUNT(*) AS ${n})`, `GROUP BY ${x}`, (all) =>
        values(all)
          .map((value) => withValue(all, value))
          .map((group) => ({ ...only(x)(group[0]), [n]: integer(group.length) })),
      ),
      form([x], x, `GROUP BY ${x} HAVING isIRI(${x}) ORDER BY DESC(${x}) LIMIT 2`, (all) =>
        iris(all)
          .slice(-2)
          .map((iri) => ({ [x]: `<${iri}>` })),
      ),
    ]);
  }

  query(depth) {
    if (!depth)
      return this.basic(this.path(this.pick([0, 0, 1])), this.elements(this.pick([0, 0, 1])));
    const part = () => this.query(this.pick([0, depth - 1, depth - 1]));
    const right = () =>
      this.oneOf(
        [2, part],
        [2, () => this.seeded(part())],
        () => this.filtered(part()),
        () => this.seeded(this.filtered(part())),
      );
    return this.oneOf(
      [4, () => super.query(depth)],
      () => this.filtered(part()),
      (a = part(), b = right()) =>
        this.filtered(binary('AND', a, b), (clause) => `${a.text} ${clause} AND ${b.text}`),
      (a = part(), b = part()) =>
        this.filtered(binary('UNION', a, b), (clause) => `${a.text} UNION ${b.text} ${clause}`),
      [3, () => binary('OPTIONAL', part(), right())],
      (left = binary('OPTIONAL', part(), right()), last = right()) => ({
        ...binary('AND after OPTIONAL', left, last),
        text: `${left.text.slice(0, -1)} AND ${last.text})`,
      }),
      [2, () => this.selected(part())],
      () => binary('AND', part(), this.seeded(this.selected(part()))),
    );
  }
}
