// Counts tests and checks across several runs, for the last line of `npm test` and of CI.
import fs from 'node:fs';
import { inProject, readJson, runTool } from './project.mjs';

export class Tally {
  passed = 0;
  failed = 0;
  skipped = 0;

  /** A step that passes or fails as a whole counts as one. */
  check(name, step) {
    console.log(`\n== ${name}`);
    try {
      step();
      this.passed++;
    } catch (error) {
      console.error(error.message.trim());
      this.failed++;
    }
  }

  /** Runs a step that writes `{ passed, failed, skipped }` through `read`. Failing with no failed test counts as one. */
  collect(name, step, read) {
    console.log(`\n== ${name}`);
    const file = inProject('out', `${name.replaceAll(' ', '-')}.json`);
    fs.mkdirSync(inProject('out'), { recursive: true });
    fs.rmSync(file, { force: true });
    let hasFailed = false;
    try {
      step(file);
    } catch {
      hasFailed = true;
    }
    const { passed, failed, skipped } = fs.existsSync(file) ? read(readJson(file)) : new Tally();
    this.passed += passed;
    this.skipped += skipped;
    this.failed += Math.max(failed, hasFailed || passed === 0 ? 1 : 0);
  }

  vitest(name, config) {
    const reporters = ['--reporter=default', '--reporter=json'];
    this.collect(
      name,
      (file) => runTool('vitest', 'vitest', ['run', '--config', config, ...reporters, `--outputFile.json=${file}`]),
      (json) => ({ passed: json.numPassedTests, failed: json.numFailedTests, skipped: json.numPendingTests }),
    );
  }

  finish() {
    console.log(this.skipped > 0 ? `\n${this.skipped} skipped` : '');
    console.log(`${this.passed} passed, ${this.failed} failed`);
    if (this.failed > 0) process.exitCode = 1;
  }
}
