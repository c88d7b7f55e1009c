interface MochaTest {
  file?: string;
  parent?: MochaSuite;
  titlePath(): string[];
  retriedTest?(): MochaTest | undefined;
}

interface MochaSuite {
  parent?: MochaSuite;
  eachTest(visit: (test: MochaTest) => void): unknown;
}

let running: { test: MochaTest; counts: Map<string | undefined, number> } | undefined;

/** Root hooks that name snapshots after the running test: `mocha --require jsonex/snapshot`. */
export const mochaHooks = {
  beforeEach(this: { currentTest?: MochaTest }): void {
    running = this.currentTest && { test: this.currentTest, counts: new Map() };
  },
  afterEach(): void {
    running = undefined;
  },
};

/**
 * The running test's file, and what tells its next snapshot of this name from every other there.
 */
export function nextInRunningTest(
  name: string | undefined,
): { file?: string; identity: (string | number)[] } | undefined {
  if (!running) return undefined;
  const { test, counts } = running;
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  const twins = countEarlierTwins(test.retriedTest?.() ?? test);
  // Numbers separate the titles from the name, so that two different snapshots never get the same
  // identity.
  return { file: test.file, identity: [...test.titlePath(), twins + 1, name ?? '', count] };
}

// Mocha lets tests share a title. They are counted in the suite, so --grep changes nothing.
function countEarlierTwins(test: MochaTest): number {
  const keyOf = (each: MochaTest): string => JSON.stringify([each.file, each.titlePath()]);
  const key = keyOf(test);
  const twins: MochaTest[] = [];
  let root = test.parent;
  while (root?.parent) root = root.parent;
  root?.eachTest((each) => each.file === test.file && keyOf(each) === key && twins.push(each));
  return Math.max(
    0,
    twins.findIndex((each) => (each.retriedTest?.() ?? each) === test),
  );
}
