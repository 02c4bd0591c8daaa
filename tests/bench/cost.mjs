// What a command costs: the least processor time of several runs, and its peak memory.

export function costOf(folder, command, runs = 5) {
  const once = () => {
    const { status, err } = folder.shell(
      `TIMEFORMAT='%3U %3S'; time /usr/bin/time -q -f %M ${command} >/dev/null`,
    );
    const lines = err.trim().split('\n');
    const [user, system] = lines.pop().split(' ').map(Number);
    const mebibytes = Number(lines.pop()) / 1024;
    return { status, seconds: user + system, mebibytes, err: lines.join('\n') };
  };
  return Array.from({ length: runs }, once).reduce((a, b) => (a.seconds < b.seconds ? a : b));
}

// With words on the command line, only the rows whose names hold one of them.
export function chosen(rows) {
  const words = process.argv.slice(2);
  return Object.entries(rows).filter(
    ([name]) => !words.length || words.some((word) => name.includes(word)),
  );
}
