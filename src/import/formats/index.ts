import type { Format } from '../context.ts'
import { cloudscribe } from './cloudscribe.ts'
import { menuDocument } from './document.ts'
import { drupal } from './drupal.ts'
import { htmlPage } from './html.ts'
import { hugo } from './hugo.ts'
import { imageBar } from './image-bar.ts'
import { menuControl } from './menu-control.ts'
import { mkdocs } from './mkdocs.ts'
import { mvcSitemap } from './mvc-sitemap.ts'
import { sqlDump, workbook } from './named-tables.ts'
import { nodesAndLinks } from './nodes-and-links.ts'
import { otherXml } from './other-xml.ts'
import { table } from './table.ts'
import { webSitemap } from './web-sitemap.ts'
import { wordpress } from './wordpress.ts'
import { xmlTable } from './xml-table.ts'

/** Tried in this order, so the particular come before the general. */
export const FORMATS: Format[] = [
  sqlDump,
  workbook,
  htmlPage,
  wordpress,
  drupal,
  mkdocs,
  hugo,
  webSitemap,
  mvcSitemap,
  cloudscribe,
  menuControl,
  imageBar,
  nodesAndLinks,
  xmlTable,
  otherXml,
  table,
  menuDocument,
]
