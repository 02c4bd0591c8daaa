// Random crawl scripts, as trees and as text, and random messy webs for them to crawl.
export const BASE = 'http://web.test/';

// A value is { type, value, language?, text }, where `text` is how Turtle and a script spell it.
const uri = (name) => ({ type: 'anyURI', value: BASE + name, text: `:${name}` });
const number = (text) => ({
  type: /[.e]/.test(text) ? 'decimal' : 'integer',
  value: Number(text),
  text,
});
const string = (value, language = '') => ({
  type: 'string',
  value,
  language,
  text: `"${value}"${language && `@${language}`}`,
});
const moment = (text) => ({
  type: 'dateTime',
  value: Date.parse(text),
  text: `"${text}"^^xsd:dateTime`,
});

const NAMES = [...'abcdefghijklmnop'];
const VALUES = {
  anyURI: [...NAMES, 'gone'].map(uri),
  integer: ['1', '2', '-3', '40'].map(number),
  decimal: ['1', '40', '2.5', '-0.5', '1.25e1'].map(number),
  string: [string('ab'), string('ba', 'en'), string('abc', 'en-us'), string('b', 'ru')],
  dateTime: ['2001-02-03T04:05:06Z', '2013-06-06T13:00:00Z', '1999-12-31T23:00:00Z'].map(moment),
};
const TYPES = Object.keys(VALUES);

// What each property mostly has as its objects. --schema tells only some of it.
const USUAL = {
  link: 'anyURI',
  next: 'anyURI',
  rank: 'integer',
  size: 'decimal',
  mass: 'decimal',
  name: 'string',
  note: 'string',
  born: 'dateTime',
};
export const RANGES = { link: 'anyURI', rank: 'integer', size: 'decimal', name: 'string' };

// A linear congruential generator, so that a seed gives the same cases everywhere.
export function chance(seed) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (items) => items[Math.floor(next() * items.length)];
  const some = (least, most, make) =>
    Array.from({ length: least + Math.floor(next() * (most - least + 1)) }, make);
  return { pick, some, maybe: (odds) => next() < odds };
}

// From a document's URI to its triples.
export function randomWeb({ pick, some, maybe }) {
  const triple = (name) => {
    const property = pick(Object.keys(USUAL));
    const object = pick(VALUES[maybe(0.25) ? pick(TYPES) : USUAL[property]]);
    return [uri(maybe(0.8) ? name : pick(NAMES)), uri(property), object];
  };
  return new Map(NAMES.map((name) => [BASE + name, some(50, 70, () => triple(name))]));
}

// `slips` is the chance that a term is put where its type does not belong.
export function randomScript({ pick, some, maybe }, slips) {
  let count = 0;
  const fits = (type, wanted) => type === wanted || (type === 'integer' && wanted === 'decimal');
  const call = (op, ...parts) => ({ op, parts });

  function term(scope, type) {
    const wanted = maybe(slips) ? pick(TYPES) : type;
    const variables = scope.filter(({ meant }) => fits(meant, wanted));
    return variables.length && maybe(0.8) ? pick(variables.slice(-2)) : pick(VALUES[wanted]);
  }

  function expression(scope, type) {
    const of = (wanted) => expression(scope, wanted);
    const shapes = {
      integer: [() => call('strlen', of('string')), () => call('year', of('dateTime'))],
      decimal: [
        () => call(pick(['+', '-', '*']), of('decimal'), of('integer')),
        () => call('abs', of('decimal')),
        () => call('haversine', ...some(4, 4, () => term(scope, 'decimal'))),
      ],
      string: [() => call('str', of('anyURI')), () => call('ucase', of('string'))],
    }[type];
    return shapes && maybe(0.3) ? pick(shapes)() : term(scope, type);
  }

  function filter(scope) {
    const type = pick(scope.slice(-2)).meant;
    const of = (wanted) => expression(scope, wanted);
    if (maybe(0.25)) return call(pick(['||', '&&']), filter(scope), filter(scope));
    if (maybe(0.15)) return call('!', filter(scope));
    if (type !== 'string' || maybe(0.3))
      return call(pick(['=', '!=', '!=', '<', '>=']), of(type), of(type));
    return pick([
      () => call('regex', of(type), { bare: pick(['^a', 'b$', '(a|B).*']) }),
      () => call('langMatches', of(type), { bare: pick(['en-*', 'ru', '*']) }),
      () => call('contains', of(type), of(type)),
    ])();
  }

  function triple(scope, variable) {
    const properties = Object.keys(USUAL).filter((name) => USUAL[name] === variable.meant);
    const graph = scope.length && maybe(0.7) ? term(scope, 'anyURI') : uri('a');
    const subject = maybe(0.9) ? graph : term(scope, 'anyURI');
    return call('graph', graph, subject, uri(pick(properties)), variable);
  }

  function query(scope, fresh) {
    const all = [...scope, ...fresh];
    const filters = () => some(0, 1, () => filter(all));
    const branch = (variable) => call('and', triple(scope, variable), ...filters());
    const binder = (variable) =>
      maybe(0.3) ? call('union', branch(variable), branch(variable)) : triple(scope, variable);
    return call('and', ...fresh.map(binder), ...filters());
  }

  // Engines order strings as they like, so a step that takes one solution selects no string.
  function select(scope) {
    const each = maybe(0.7);
    const types = [...TYPES.filter((type) => each || type !== 'string'), 'anyURI', 'anyURI'];
    const fresh = (each ? [pick(types), 'anyURI'] : [pick(types)]).map((meant) => ({
      variable: `$v${++count}`,
      meant,
      isAnnotated: maybe(0.2),
    }));
    return { op: 'select', each, fresh, query: query(scope, fresh) };
  }

  function script(outer, length) {
    const scope = [...outer];
    return some(length, length + 1, () => {
      if (length > 1 && maybe(0.3)) return [{ op: 'block', steps: script(scope, 1) }];
      const step = select(scope);
      scope.push(...step.fresh);
      return [step, call('from', term(scope, 'anyURI'))];
    }).flat();
  }

  return [call('from', uri('a')), ...script([], 2)];
}

const declaration = ({ variable, meant, isAnnotated }) =>
  isAnnotated ? `${variable}: xsd:${meant}` : variable;

export function spell(node) {
  if (Array.isArray(node)) return node.map(spell).join(' ');
  if (!node.op) return node.variable ?? node.bare ?? node.text;
  if (node.op === 'block') return `{ ${spell(node.steps)} }`;
  if (node.op === 'select') {
    const variables = node.fresh.map(declaration).join(', ');
    return `${node.each ? 'do ' : ''}select ${variables} where ${spell(node.query)}`;
  }
  const parts = node.parts.map(spell);
  if (node.op === 'from') return `from named ${parts[0]}`;
  if (node.op === 'graph') return `graph ${parts[0]} {${parts.slice(1).join(' ')}}`;
  if (node.op === 'and') return parts.join(' ');
  if (node.op === 'union') return `{ ${parts.join(' union ')} }`;
  if (/^[a-z]|^!$/.test(node.op)) return `${node.op}(${parts.join(', ')})`;
  return `(${parts.join(` ${node.op} `)})`;
}
