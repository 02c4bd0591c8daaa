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

// From a document's URI to its triples.
export function randomWeb(random) {
  const triple = (name) => {
    const property = random.pick(Object.keys(USUAL));
    const object = random.pick(VALUES[random.chance(0.25) ? random.pick(TYPES) : USUAL[property]]);
    return [uri(random.chance(0.8) ? name : random.pick(NAMES)), uri(property), object];
  };
  return new Map(NAMES.map((name) => [BASE + name, random.several(50, 70, () => triple(name))]));
}

// `slips` is the chance that a term is put where its type does not belong.
export function randomScript(random, slips) {
  let count = 0;
  const fits = (type, wanted) => type === wanted || (type === 'integer' && wanted === 'decimal');
  const call = (op, ...parts) => ({ op, parts });

  function term(scope, type) {
    const wanted = random.chance(slips) ? random.pick(TYPES) : type;
    const variables = scope.filter(({ meant }) => fits(meant, wanted));
    return variables.length && random.chance(0.8)
      ? random.pick(variables.slice(-2))
      : random.pick(VALUES[wanted]);
  }

  function expression(scope, type) {
    const of = (wanted) => expression(scope, wanted);
    const shapes = {
      integer: [() => call('strlen', of('string')), () => call('year', of('dateTime'))],
      decimal: [
        () => call(random.pick(['+', '-', '*']), of('decimal'), of('integer')),
        () => call('abs', of('decimal')),
        () => call('haversine', ...random.several(4, 4, () => term(scope, 'decimal'))),
      ],
      string: [() => call('str', of('anyURI')), () => call('ucase', of('string'))],
    }[type];
    return shapes && random.chance(0.3) ? random.pick(shapes)() : term(scope, type);
  }

  function filter(scope) {
    const type = random.pick(scope.slice(-2)).meant;
    const of = (wanted) => expression(scope, wanted);
    if (random.chance(0.25)) return call(random.pick(['||', '&&']), filter(scope), filter(scope));
    if (random.chance(0.15)) return call('!', filter(scope));
    if (type !== 'string' || random.chance(0.3))
      return call(random.pick(['=', '!=', '!=', '<', '>=']), of(type), of(type));
    return random.pick([
      () => call('regex', of(type), { bare: random.pick(['^a', 'b$', '(a|B).*']) }),
      () => call('langMatches', of(type), { bare: random.pick(['en-*', 'ru', '*']) }),
      () => call('contains', of(type), of(type)),
    ])();
  }

  function triple(scope, variable) {
    const properties = Object.keys(USUAL).filter((name) => USUAL[name] === variable.meant);
    const graph = scope.length && random.chance(0.7) ? term(scope, 'anyURI') : uri('a');
    const subject = random.chance(0.9) ? graph : term(scope, 'anyURI');
    return call('graph', graph, subject, uri(random.pick(properties)), variable);
  }

  function query(scope, fresh) {
    const all = [...scope, ...fresh];
    const filters = () => random.several(0, 1, () => filter(all));
    const branch = (variable) => call('and', triple(scope, variable), ...filters());
    const binder = (variable) =>
      random.chance(0.3)
        ? call('union', branch(variable), branch(variable))
        : triple(scope, variable);
    return call('and', ...fresh.map(binder), ...filters());
  }

  // Engines order strings as they like, so a step that takes one solution selects no string.
  function select(scope) {
    const each = random.chance(0.7);
    const types = [...TYPES.filter((type) => each || type !== 'string'), 'anyURI', 'anyURI'];
    const fresh = (each ? [random.pick(types), 'anyURI'] : [random.pick(types)]).map((meant) => ({
      variable: `$v${++count}`,
      meant,
      isAnnotated: random.chance(0.2),
    }));
    return { op: 'select', each, fresh, query: query(scope, fresh) };
  }

  function script(outer, length) {
    const scope = [...outer];
    return random
      .several(length, length + 1, () => {
        if (length > 1 && random.chance(0.3)) return [{ op: 'block', steps: script(scope, 1) }];
        const step = select(scope);
        scope.push(...step.fresh);
        return [step, call('from', term(scope, 'anyURI'))];
      })
      .flat();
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
