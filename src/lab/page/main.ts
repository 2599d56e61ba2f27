// The entry point of the lab's page. All solving happens in workers.

import type { Loaded } from '../protocol.js';
import { FormulaPanel } from './formula-panel.js';
import { RacePanel } from './race-panel.js';
import { RunPanel } from './run-panel.js';
import { SettingsPanel } from './settings-panel.js';

const panels = [new RunPanel(), new RacePanel()];
const settingsPanel = new SettingsPanel(prepare);
let present: Loaded | undefined;

function prepare(): void {
  if (present === undefined) return;
  const settings = settingsPanel.read(present);
  for (const panel of panels) panel.prepare(present, settings);
}

new FormulaPanel((loaded) => {
  present = loaded;
  prepare();
});
