// The page's script. The build bundles this folder for the browser, apart from the command.
import { printable } from '../../terminal-text.ts';
import { DATA_ID, type PageData } from '../data.ts';
import { element } from './dom.ts';
import { extrasPanel } from './extras.ts';
import { findingsPanel } from './findings.ts';
import { header } from './header.ts';
import { hierarchyPanel } from './hierarchy.ts';
import { lookupPanel } from './lookup.ts';
import { mapPanel } from './map.ts';
import { reviewPanel } from './review.ts';
import { scorecardPanel } from './scorecard.ts';
import { pathReaderOf } from './typed-path.ts';

const data = JSON.parse(document.getElementById(DATA_ID)?.textContent ?? '') as PageData;
const readPath = pathReaderOf(data);
const findings = findingsPanel(data, readPath);

document.title = `${printable(data.projectName)} · memlint report`;
document.body.append(
  header(data),
  element(
    'main',
    {},
    findings.panel,
    scorecardPanel(data, findings.showFindings),
    data.review.length > 0 && reviewPanel(data),
    mapPanel(data, findings.showFindings),
    element('div', { class: 'pair' }, lookupPanel(data, readPath), hierarchyPanel(data)),
    data.extras.items.length > 0 && extrasPanel(data),
  ),
);
