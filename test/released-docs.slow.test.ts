// A program that was written against a release keeps working. So the samples of each release run, unchanged, against
// today's build. If one fails, mend the product.
import { run } from './support/command.js';
import { describeIf, ROOT } from './support/data.js';
import { installs, samplesOf, testSamples } from './support/samples.js';

const RELEASES = ['3b71930', '71a4b35', '491b273'];

/** The samples that show a hint which has since been corrected. */
const CORRECTED = {
  // Both later releases show this same command with a longer hint, so no build can pass all three. Theirs are run.
  '3b71930': 'docs/command.md/2',
  // It translates a jq program into a query that gives other results. cli/query/command.test.ts has today's hint.
  '491b273': 'docs/query.md/6',
};

const git = (...words) => run('git', words, { cwd: ROOT });

function samplesAt(commit) {
  const paths = git('ls-tree', '-r', '--name-only', commit, 'README.md', 'docs').stdout.split('\n');
  const pages = paths.filter((path) => path.endsWith('.md'));
  return pages.flatMap((page) => samplesOf(page, git('show', `${commit}:${page}`).stdout));
}

for (const commit of RELEASES) {
  const hasCommit = git('cat-file', '-e', `${commit}^{commit}`).status === 0;
  describeIf(hasCommit, `git does not have the commit ${commit}`, `the samples of ${commit}`, () =>
    testSamples(samplesAt(commit).filter((sample) => !installs(sample) && sample.folder !== CORRECTED[commit])),
  );
}
