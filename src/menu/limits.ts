const MIB = 1024 * 1024

/** The size of a source file together with its side files. */
export const MAX_SOURCE_BYTES = 10 * MIB
/** Two menu documents, the live one and the next, must fit in one 25 MiB KV value. */
export const MAX_DOCUMENT_BYTES = 12 * MIB
/** The size that a workbook may unzip to outside a Worker. */
export const MAX_UNZIPPED_BYTES = 40 * MIB
export const MAX_ITEMS = 25_000
export const MAX_DEPTH = 32
/** This counts the locales of a menu together with those of all the menus that it includes. */
export const MAX_LOCALES = 250
/** The different menus that an included menu may include. Each is a read from KV for the site, even if it is missing. */
export const MAX_NESTED_INCLUDES = 250
/** The number of XML elements and attributes that an isolate has the memory to parse: ten for each item. */
export const MAX_WORKER_XML_NODES = 260_000
/** Role tables and filtered tables have more rows than a menu has items. */
export const MAX_TABLE_ROWS = 200_000
export const MAX_TABLE_COLUMNS = 500
export const MAX_URL_LENGTH = 8192

export const TOO_LARGE_MESSAGE = 'The definition and its files are larger than 10 MiB, or 12 MiB for a menu document.'
