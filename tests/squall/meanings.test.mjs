// The everyday forms mean what their words say. The reference test starts from the logical form; here
// each sentence has a function that works out its answer from a random graph, without the compiler.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { PREFIXES, askOxigraph, parseQuads } from '../lib/answers.mjs';
import { Random } from '../lib/random.mjs';
import { compile } from '../lib/squallc.mjs';

const GRAPHS = 40;

// Few ages, so that ties are common. A tree may lack an age.
function forest(random) {
  const trees = ['Ash', 'Elm', 'Fir', 'Oak', 'Yew'].map((name) => ({ name }));
  for (const tree of trees) {
    tree.ages = random.chance(0.8) ? [random.below(4)] : [];
    tree.shades = trees.filter(() => random.chance(0.3));
  }
  return trees;
}

const turtleOf = (trees) =>
  trees
    .flatMap(({ name, ages, shades }) => [
      `:${name} a :tree .`,
      ...ages.map((age) => `:${name} :age ${age} .`),
      ...shades.map((other) => `:${name} :shade :${other.name} .`),
    ])
    .join('\n');

const cellOf = (value) => (value.name ? `<${PREFIXES['']}${value.name}>` : String(value));
const rowsOf = (answers) => [...new Set(answers.map((row) => [row].flat().map(cellOf).join(' ')))];

// The items that have the nth highest of all their keys.
function best(items, keysOf, nth = 1) {
  const key = [...new Set(items.flatMap(keysOf))].sort((a, b) => b - a)[nth - 1];
  return items.filter((item) => keysOf(item).includes(key));
}

const agesOf = (tree) => tree.ages;
const shadesEachOther = (a, b) => a !== b && a.shades.includes(b) && b.shades.includes(a);

const MEANINGS = {
  'Show me the tree that has the highest age.': (trees) => best(trees, agesOf),
  'Which tree has the second highest age?': (trees) => best(trees, agesOf, 2),
  'Which tree has a shade whose age is the highest?': (trees) =>
    best(trees, (tree) => tree.shades.flatMap(agesOf)),
  'Show me the tree that shade-s the fewest tree-s.': (trees) =>
    best(trees, (tree) => [-tree.shades.length]),
  'Show me the age of the tree that shade-s the most tree-s.': (trees) =>
    best(trees, (tree) => (tree.shades.length ? [tree.shades.length] : [])).flatMap(agesOf),
  'Show me the highest age of the shade-s of each tree.': (trees) =>
    trees.flatMap((tree) => best(tree.shades, agesOf).map((it) => [tree, it.ages[0]])),
  'How many shade-s does each tree have?': (trees) => trees.map((it) => [it.shades.length, it]),
  'Which tree-s shade each other?': (trees) =>
    trees.flatMap((a) => trees.filter((b) => shadesEachOther(a, b)).map((b) => [a, b])),
  'Which tree shade-s itself?': (trees) => trees.filter((it) => it.shades.includes(it)),
  'Which tree shade-s no other tree?': (trees) =>
    trees.filter((tree) => tree.shades.every((other) => other === tree)),
  'Which tree has a shade that shade-s it?': (trees) =>
    trees.filter((tree) => tree.shades.some((other) => other.shades.includes(tree))),
  'Which tree shade-s two tree-s?': (trees) => trees.filter((it) => it.shades.length === 2),
  'List the tree-s sorted by age.': (trees) => trees,
  "What is Ash's shade's age?": ([ash]) => ash.shades.flatMap(agesOf),
};

const random = new Random(1);
const forests = Array.from({ length: GRAPHS }, () => forest(random));
const stores = forests.map((trees) => new oxigraph.Store(parseQuads(turtleOf(trees))));

for (const [sentence, meaning] of Object.entries(MEANINGS))
  test(sentence, () => {
    const sparql = compile(sentence);
    assert.ok(forests.some((trees) => meaning(trees).length));
    for (const [index, trees] of forests.entries())
      assert.deepEqual(
        askOxigraph(sparql, stores[index]).sort(),
        rowsOf(meaning(trees)).sort(),
        `${sparql}\n${turtleOf(trees)}`,
      );
  });
