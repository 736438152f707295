import type { Format } from '../context.ts'
import { cloudscribe } from './cloudscribe.ts'
import { menuDocument } from './document.ts'
import { imageBar } from './image-bar.ts'
import { menuControl } from './menu-control.ts'
import { mvcSitemap } from './mvc-sitemap.ts'
import { nodesAndLinks } from './nodes-and-links.ts'
import { otherXml } from './other-xml.ts'
import { table } from './table.ts'
import { webSitemap } from './web-sitemap.ts'
import { xmlTable } from './xml-table.ts'

/** Tried in this order, so the particular come before the general. */
export const FORMATS: Format[] = [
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
