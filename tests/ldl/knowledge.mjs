// Random knowledge bases, and their spellings for squallc and for FaCT++.
//
// A concept is a name, or an array that starts with its constructor. A role is a name, with a '-'
// after it for its inverse. `u` is the one data role.
import { Random } from '../lib/random.mjs';

export const ATOMS = ['A', 'B', 'C', 'D', 'E'];
export const OBJECTS = ['a', 'b', 'c', 'd'];
export const ROLES = ['r', 's', 'r-', 's-'];
const VALUES = [1, 2, 'x'];

// The constructors of each kind of concept, the likely ones several times.
const POSITIVE = 'atom atom atom and or some some any data'.split(' ');
const HORN = 'atom atom atom and some some some only data'.split(' ');
const ANY = 'atom atom not not and or some some only only nominal value data'.split(' ');

function concept(random, kinds, depth) {
  const pick = (items) => random.pick(items);
  const part = () => concept(random, kinds, depth - 1);
  const kind = depth ? pick(kinds) : pick(kinds.filter((one) => /atom|nominal/.test(one)));
  if (kind === 'atom') return pick(ATOMS);
  if (kind === 'nominal') return ['one', pick(OBJECTS)];
  if (kind === 'not') return ['not', part()];
  if (kind === 'any') return ['some', pick(ROLES), 'Thing'];
  if (kind === 'value') return ['some', pick(ROLES), ['one', pick(OBJECTS)]];
  if (kind === 'data') return ['some', 'u', pick(['int', 'string', ['literal', pick(VALUES)]])];
  return [kind, /and|or/.test(kind) ? part() : pick(ROLES), part()];
}

// Two bases in three are nearly Horn, so that many of their queries have a rewriting. The others are
// full of choices.
export function generate(seed) {
  const random = new Random(seed);
  const [below, pick, several] = ['below', 'pick', 'several'].map((name) =>
    random[name].bind(random),
  );
  const isHorn = seed % 3 > 0;
  const side = (kinds) => concept(random, isHorn && below(14) ? kinds : ANY, below(3));
  const simple = () => concept(random, [...HORN, 'not'], below(2));
  const fact = () =>
    pick([
      ['member', pick(OBJECTS), pick(ATOMS)],
      ['member', pick(OBJECTS), pick(ATOMS)],
      ['pair', pick(OBJECTS), pick(['r', 's']), pick(OBJECTS)],
      ['pair', pick(OBJECTS), pick(['r', 's']), pick(OBJECTS)],
      below(2) ? ['value', pick(OBJECTS), pick(VALUES)] : ['same', pick(OBJECTS), pick(OBJECTS)],
    ]);
  return {
    axioms: [
      ...several(2, 7, () => [
        below(isHorn ? 12 : 5) ? 'within' : 'equal',
        side(POSITIVE),
        side(HORN),
      ]),
      ...(isHorn ? [] : several(2, 5, () => ['within', simple(), ['or', simple(), simple()]])),
      ...several(0, 1, () => ['within', ['one', pick(OBJECTS)], side(HORN)]),
      ...(seed % 2 ? several(0, 3, fact) : []),
    ],
    facts: several(3, 10, fact),
    queries: [
      ...several(3, 3, () => pick(ATOMS)),
      ...several(3, 3, () => concept(random, [...POSITIVE, 'nominal'], 2)),
      ...several(3, 3, () => concept(random, ANY, 2)),
    ],
  };
}

export const speller = (rules) => {
  const spell = (thing) =>
    Array.isArray(thing) ? rules[thing[0]](spell, ...thing.slice(1)) : rules.name(thing);
  return spell;
};

export const inSymbols = speller({
  name: (name) => name.replace('-', '⁻').replace('Thing', '⊤'),
  one: (_, name) => `{${name}}`,
  literal: (_, value) => `{${JSON.stringify(value)}}`,
  not: (spell, part) => `¬${spell(part)}`,
  and: (spell, left, right) => `(${spell(left)} ⊓ ${spell(right)})`,
  or: (spell, left, right) => `(${spell(left)} ⊔ ${spell(right)})`,
  some: (spell, role, filler) => `∃${spell(role)}.${spell(filler)}`,
  only: (spell, role, filler) => `∀${spell(role)}.${spell(filler)}`,
  within: (spell, left, right) => `${spell(left)} ⊑ ${spell(right)}`,
  equal: (spell, left, right) => `${spell(left)} ≡ ${spell(right)}`,
  member: (_, name, atom) => `${name} : ${atom}`,
  pair: (_, subject, role, object) => `(${subject}, ${object}) : ${role}`,
  value: (_, name, value) => `(${name}, ${JSON.stringify(value)}) : u`,
  same: (_, left, right) => `${left} ≡ ${right}`,
});

const TURTLE_NAMES = {
  Thing: 'owl:Thing',
  Nothing: 'owl:Nothing',
  int: 'xsd:integer',
  string: 'xsd:string',
};
const restriction = (property) => (spell, role, filler) =>
  `[ owl:onProperty ${spell(role)} ; ${property} ${spell(filler)} ]`;

export const inTurtle = speller({
  name: (name) =>
    TURTLE_NAMES[name] ??
    (name.endsWith('-') ? `[ owl:inverseOf :${name.slice(0, -1)} ]` : `:${name}`),
  one: (_, name) => `[ owl:oneOf (:${name}) ]`,
  literal: (_, value) => `[ owl:oneOf (${JSON.stringify(value)}) ]`,
  not: (spell, part) => `[ owl:complementOf ${spell(part)} ]`,
  and: (spell, left, right) => `[ owl:intersectionOf (${spell(left)} ${spell(right)}) ]`,
  or: (spell, left, right) => `[ owl:unionOf (${spell(left)} ${spell(right)}) ]`,
  some: restriction('owl:someValuesFrom'),
  only: restriction('owl:allValuesFrom'),
  within: (spell, left, right) => `${spell(left)} rdfs:subClassOf ${spell(right)} .`,
  equal: (spell, left, right) => `${spell(left)} owl:equivalentClass ${spell(right)} .`,
  member: (_, name, atom) => `:${name} a :${atom} .`,
  pair: (_, subject, role, object) => `:${subject} :${role} :${object} .`,
  value: (_, name, value) => `:${name} :u ${JSON.stringify(value)} .`,
  same: (_, left, right) => `:${left} owl:sameAs :${right} .`,
});

const LISP_NAMES = { Thing: '*TOP*', int: '(number)', string: '(string)' };
const form =
  (head) =>
  (spell, ...parts) =>
    `(${head} ${parts.map(spell).join(' ')})`;

export const inLisp = speller({
  name: (name) => LISP_NAMES[name] ?? (name.endsWith('-') ? `(inv ${name[0]})` : name),
  // FaCT++ hangs on a cycle of plain inclusions through a nominal. Nothing is in `Never`.
  one: (_, name) => `(or (one-of ${name}) Never)`,
  literal: (_, value) => (value === 'x' ? '(string x)' : `(number ${value})`),
  not: form('not'),
  and: form('and'),
  or: form('or'),
  some: form('some'),
  only: form('all'),
  within: form('implies_c'),
  equal: (spell, left, right) => spell(['within', left, right]) + spell(['within', right, left]),
  member: form('instance'),
  pair: form('related'),
  value: (spell, name, value) => spell(['member', name, ['some', 'u', ['literal', value]]]),
  same: (spell, left, right) => spell(['member', left, ['one', right]]),
});
