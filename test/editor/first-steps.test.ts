// What a new user sees first.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { inProject } from '../../scripts/project.mjs';
import { describeInWorkbench, openWorkbench, readProjectFile, type Workbench } from './support/workbench.js';

const SCREENSHOT = inProject(process.env.UPDATE_DOCS ? 'docs/images' : 'out', 'solve.png');

describeInWorkbench('in a fresh profile', () => {
  let bench: Workbench;

  beforeAll(async () => {
    const files = { 'taxicab.mdp': readProjectFile('examples/taxicab.mdp') };
    const settings = { 'breadcrumbs.enabled': false, 'editor.hover.above': false };
    bench = await openWorkbench({ files, settings, viewport: { width: 1440, height: 690 } });
  });
  afterAll(() => bench?.close());

  it('shows what the README shows', async () => {
    await bench.openFile('taxicab.mdp');
    await bench.clickLens('Solve average');
    await expect.poll(() => bench.ticked()).toEqual(['stand', 'stand', 'stand']);
    await expect.poll(() => bench.hover('radio  reward 4.5')).toContain('Not optimal');
    await bench.page.locator('.part.editor').screenshot({ path: SCREENSHOT, animations: 'disabled' });
    await bench.runCommand('View: Close All Editors');
  });

  it('leads through the walkthrough to a first solve', async () => {
    const { page } = bench;
    const step = (id: string) => page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
    await bench.runCommand('Welcome: Open Walkthrough');
    await bench.pick('Markov', 'Solve a Markov decision process');
    await step('open').getByText('Open the taxicab').click();
    await expect.poll(() => bench.lenses()).toContain('Solve average');
    await step('solve').locator('.step-title').click();
    await step('solve').locator('.monaco-button').click();
    await expect.poll(() => bench.ticked()).toEqual(['stand', 'stand', 'stand']);
    await step('solve').locator('.complete').waitFor();
  });

  it('opens and solves a new model from an example', async () => {
    await bench.runCommand('MDP: New model from example');
    await bench.pick('inventory');
    await expect.poll(() => bench.lenses()).toContain('4 states · 10 actions');
    await bench.clickLens('Solve average');
    await expect.poll(() => bench.line('state stock')).toContain('gain 97/44');
  });
});
