import { writeFileSync } from 'node:fs';
import { renderSettingsPage, SETTINGS_PAGE } from './settings-page.ts';

writeFileSync(SETTINGS_PAGE, await renderSettingsPage());
