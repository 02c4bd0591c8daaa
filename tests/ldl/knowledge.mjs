// Random knowledge bases in SROIQ(D). spellings.mjs writes them down.
//
// A concept or an axiom is a name, or an array that starts with its constructor. A role is a name,
// with a '-' after it for its inverse. Only `t` may be transitive or have chains, so only `r` and `s`
// are counted. `u` is the one data role.
import { Random } from '../lib/random.mjs';

export const ATOMS = ['A', 'B', 'C', 'D', 'E'];
export const OBJECTS = ['a', 'b', 'c', 'd'];
const SIMPLE_ROLES = ['r', 's', 'r-', 's-'];
export const ROLES = [...SIMPLE_ROLES, 't', 't-'];
const VALUES = [1, 2, 7, 'x'];

// The constructors of each kind of concept, the likely ones several times.
const words = (text) => text.split(' ');
const POSITIVE = words('atom atom atom and or some some any data');
const HORN = words('atom atom atom and some some some only data');
const ANY = words('atom atom not not and or some some only only nominal value data');
const COUNTING = [...ANY, ...words('atom min min max max max exactly self values')];

function dataRange(random) {
  const facet = () => ['facet', random.pick(['>=', '>', '<=', '<']), random.pick([1, 2, 3, 7])];
  const literal = ['literal', random.pick(VALUES)];
  return random.pick(['int', 'string', literal, literal, facet(), facet()]);
}

function concept(random, kinds, depth) {
  const pick = (items) => random.pick(items);
  const part = () => concept(random, kinds, depth - 1);
  const kind = depth ? pick(kinds) : pick(kinds.filter((one) => /atom|nominal/.test(one)));
  if (kind === 'atom') return pick(ATOMS);
  if (kind === 'nominal') return ['one', pick(OBJECTS)];
  if (kind === 'not') return ['not', part()];
  if (kind === 'any') return ['some', pick(ROLES), 'Thing'];
  if (kind === 'value') return ['some', pick(ROLES), ['one', pick(OBJECTS)]];
  if (kind === 'self') return ['self', pick(['r', 's'])];
  if (kind === 'data') return ['some', 'u', dataRange(random)];
  if (kind === 'values')
    return pick([
      ['only', 'u', dataRange(random)],
      [pick(['min', 'max']), 'u', pick(['int', dataRange(random)]), pick([1, 2])],
    ]);
  if (/min|max|exactly/.test(kind))
    return [kind, pick(SIMPLE_ROLES), pick(['Thing', part()]), pick([1, 1, 2, 2, 3])];
  return [kind, /and|or/.test(kind) ? part() : pick(ROLES), part()];
}

function roleAxiom(random, isHorn) {
  const simple = () => random.pick(SIMPLE_ROLES);
  const horn = [
    ['subrole', 'r', random.pick(['s', 's-'])],
    ['subrole', simple(), 't'],
    ['subrole', simple(), 't'],
    ['is', 'Transitive', 't'],
    ['is', 'Transitive', 't'],
    ['is', 'Symmetric', random.pick(['r', 's', 't'])],
    [
      'chain',
      ...random.pick([
        [simple(), simple()],
        ['t', simple()],
        [simple(), 't'],
      ]),
      't',
    ],
  ];
  const kinds = words('Functional Functional InverseFunctional Reflexive Irreflexive Asymmetric');
  return isHorn || random.below(2)
    ? random.pick(horn)
    : random.pick([
        ...kinds.map((kind) => ['is', kind, random.pick(['r', 's'])]),
        ['is', 'Functional', 'u'],
        ['apart', 'r', random.pick(['s', 's-'])],
      ]);
}

// Half the bases are nearly Horn, so that many of their queries have a rewriting. The others are full
// of choices, and half of those count.
export function generate(seed) {
  const random = new Random(seed);
  const [below, pick, several] = ['below', 'pick', 'several'].map((name) =>
    random[name].bind(random),
  );
  const isHorn = seed % 4 < 2;
  const any = seed % 4 === 3 ? COUNTING : ANY;
  const side = (kinds) => concept(random, below(isHorn ? 14 : 2) ? kinds : any, below(3));
  const simple = () => concept(random, [...HORN, 'not'], below(2));
  const pair = () => ['pair', pick(OBJECTS), pick(['r', 'r', 's', 's', 't']), pick(OBJECTS)];
  const two = (kind, first = below(4)) => [
    kind,
    OBJECTS[first],
    OBJECTS[(first + 1 + below(3)) % 4],
  ];
  const fact = () =>
    pick([
      ['member', pick(OBJECTS), pick(ATOMS)],
      ['member', pick(OBJECTS), pick(ATOMS)],
      pair(),
      pair(),
      pair(),
      below(2) ? ['value', pick(OBJECTS), pick(VALUES)] : two(pick(['same', 'different'])),
    ]);
  const limit = () => concept(random, words('atom atom min max max exactly some'), 1);
  return {
    axioms: [
      ...several(2, 7, () => [
        below(isHorn ? 12 : 5) ? 'within' : 'equal',
        side(POSITIVE),
        side(HORN),
      ]),
      ...several(0, 3, () => roleAxiom(random, isHorn)),
      ...(isHorn ? [] : several(1, 3, () => ['within', simple(), ['or', simple(), simple()]])),
      ...(any === COUNTING ? several(1, 3, () => ['within', pick(ATOMS), limit()]) : []),
      ...several(0, 1, () => ['within', ['one', pick(OBJECTS)], side(HORN)]),
      ...(seed % 3 ? [] : several(0, 3, fact)),
    ],
    facts: several(3, 10, fact),
    queries: [
      ...several(3, 3, () => pick(ATOMS)),
      ...several(3, 3, () => concept(random, [...POSITIVE, 'nominal'], 2)),
      ...several(3, 3, () => concept(random, isHorn ? COUNTING : any, 2)),
    ],
  };
}
