// Reads and drives the inspector's panel. Reads are snapshots: wait for them with `expect.poll`.
import { expect } from 'vitest';
import type { Workbench } from './workbench.js';

export class Inspector {
  constructor(private readonly bench: Workbench) {}

  find(selector: string, hasText?: string) {
    return this.bench.panel.locator(selector, { hasText });
  }

  button(name: string) {
    return this.bench.panel.getByRole('button', { name, exact: true });
  }

  async texts(selector: string) {
    return (await this.find(selector).allTextContents()).map((text) => text.trim());
  }

  /** The cells in view under that head. */
  column(head: string) {
    return this.find('[role=grid] [role=row]').evaluateAll(([heads, ...rows], head) => {
      const index = [...(heads?.children ?? [])].findIndex((cell) => cell.textContent!.startsWith(head));
      const cells = index < 0 ? [] : rows.map((row) => row.children[index]);
      return cells.map((cell) => cell.querySelector('select')?.value ?? cell.textContent!);
    }, head);
  }

  async show(view: string) {
    await this.find('[role=tab]', view).click();
  }

  /** Opens another model beside the open panel, which follows it. */
  async open(file: string, view: string) {
    await this.bench.page.locator('.editor-group-container .tab.active').first().click();
    await this.bench.openFile(file);
    await this.find(`h1[title="${file}"]`).waitFor();
    await this.show(view);
  }

  /** The line of the text editor's cursor, from 1. */
  async cursorLine() {
    return Number((await this.bench.editor.locator('.active-line-number').allTextContents())[0]);
  }

  /** Answers the workbench's own dialog for opening or saving, with a file of the workspace. */
  async acceptFile(name: string) {
    const input = this.bench.page.locator('.quick-input-box input:visible');
    await expect.poll(() => input.inputValue()).toContain(this.bench.folder);
    await this.bench.page.locator('.quick-input-list .monaco-list-row:visible').first().waitFor();
    await input.fill(`${this.bench.folder}/${name}`);
    await input.press('Enter');
    await input.waitFor({ state: 'hidden' });
  }
}
