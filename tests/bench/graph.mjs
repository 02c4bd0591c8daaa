// A generated graph of people, cities and publications, the same at each call.
import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from '../lib/random.mjs';

const TOPICS = 200;

// About `size` triples, as Turtle in the default namespace.
export function writeGraph(path, size = 1_000_000) {
  const random = new Random(1);
  const below = (count) => random.below(count);
  const skewed = (count) => Math.floor(random.random() ** 2 * count);
  const some = (least, most, item) => [...new Set(random.several(least, most, item))].join(', ');
  const people = Math.ceil(size / 14.5);
  const cities = Math.ceil(people / 100);
  const file = openSync(path, 'w');
  const write = (count, describe) => {
    for (let start = 0; start < count; start += 1000) {
      const length = Math.min(1000, count - start);
      writeSync(file, Array.from({ length }, (_, i) => `${describe(start + i)} .\n`).join(''));
    }
  };
  writeSync(file, '@prefix : <http://example.org/> .\n');
  write(TOPICS, (i) => `:topic${i} a :topic${i ? ` ; :broader :topic${(i - 1) >> 2}` : ''}`);
  write(cities, (i) => `:city${i} a :city ; :name "City ${i}" ; :country :country${i % 20}`);
  write(people, (i) =>
    [
      `:person${i} a :person ; :name "Person ${i}" ; :age ${18 + below(70)}`,
      `:city :city${below(cities)}`,
      `:know ${some(1, 5, () => `:person${below(people)}`)}`,
      ...(below(2) ? [`:email "p${i}@example.org"`] : []),
    ].join(' ; '),
  );
  write(people, (i) =>
    [
      `:publication${i} a :publication ; :title "On the matter of ${below(1e6)}"`,
      `:year ${1980 + below(45)} ; :topic :topic${skewed(TOPICS)}`,
      `:author ${some(1, 3, () => `:person${skewed(people)}`)}`,
      ...(i ? [`:cite :publication${below(i)}`] : []),
    ].join(' ; '),
  );
  closeSync(file);
  return path;
}
