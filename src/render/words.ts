import type { Tree } from '../match/tree.ts'
import { matchLocale, translate } from '../menu/locale.ts'
import { type Text, WORDS, type Word } from '../menu/model.ts'

/** The labels that views add. The browser script translates `overflow` itself, so it is here only if a menu sets it. */
export type Words = Record<Word, string> & { overflow?: string }

// Each language's words are in the order of WORDS: menu, more, breadcrumb, pager, previous, next, languages.
const BUILT_IN_WORDS: Record<string, string> = {
  en: 'Menu|More in {title}|Breadcrumb|Previous and next page|Previous|Next|Languages',
  ar: 'القائمة|المزيد في {title}|مسار التنقل|الصفحة السابقة والتالية|السابق|التالي|اللغات',
  da: 'Menu|Mere under {title}|Brødkrummesti|Forrige og næste side|Forrige|Næste|Sprog',
  de: 'Menü|Mehr unter {title}|Navigationspfad|Vorherige und nächste Seite|Zurück|Weiter|Sprachen',
  es: 'Menú|Más en {title}|Ruta de navegación|Página anterior y siguiente|Anterior|Siguiente|Idiomas',
  fa: 'منو|بیشتر در {title}|مسیر پیمایش|صفحهٔ قبلی و بعدی|قبلی|بعدی|زبان‌ها',
  fr: 'Menu|Plus dans {title}|Fil d’Ariane|Pages précédente et suivante|Précédent|Suivant|Langues',
  he: 'תפריט|עוד בתוך {title}|נתיב ניווט|הדף הקודם והבא|הקודם|הבא|שפות',
  hi: 'मेन्यू|{title} में और|नेविगेशन पथ|पिछला और अगला पृष्ठ|पिछला|अगला|भाषाएँ',
  it: 'Menu|Altro in {title}|Percorso di navigazione|Pagina precedente e successiva|Precedente|Successiva|Lingue',
  ja: 'メニュー|{title}のサブメニュー|パンくずリスト|前後のページ|前へ|次へ|言語',
  ko: '메뉴|{title} 하위 메뉴|탐색 경로|이전 및 다음 페이지|이전|다음|언어',
  nl: 'Menu|Meer in {title}|Kruimelpad|Vorige en volgende pagina|Vorige|Volgende|Talen',
  pl: 'Menu|Więcej: {title}|Ścieżka nawigacji|Poprzednia i następna strona|Poprzednia|Następna|Języki',
  pt: 'Menu|Mais em {title}|Caminho de navegação|Página anterior e seguinte|Anterior|Seguinte|Idiomas',
  ru: 'Меню|Ещё в разделе {title}|Навигационная цепочка|Предыдущая и следующая страницы|Назад|Далее|Языки',
  sv: 'Meny|Mer under {title}|Länkstig|Föregående och nästa sida|Föregående|Nästa|Språk',
  tr: 'Menü|{title} alt menüsü|Gezinti yolu|Önceki ve sonraki sayfa|Önceki|Sonraki|Diller',
  'zh-Hans': '菜单|{title}的子菜单|当前位置|上一页和下一页|上一页|下一页|语言',
  'zh-Hant': '選單|{title}的子選單|目前位置|上一頁和下一頁|上一頁|下一頁|語言',
}

const wordsByTree = new WeakMap<Tree, Words>()

function chooseCustomWord(custom: Text | undefined, tree: Tree, hasBuiltInWords: boolean): string | undefined {
  if (typeof custom !== 'object') return custom
  const locale = matchLocale(tree.locale, Object.keys(custom))
  if (locale) return custom[locale]
  // A built-in word in the right language is better than the menu's own word in another.
  return hasBuiltInWords ? undefined : translate(custom, tree.fallbackOrder)
}

function buildWords(tree: Tree): Words {
  const language = matchLocale(tree.locale, Object.keys(BUILT_IN_WORDS))
  const builtInWords = (BUILT_IN_WORDS[language ?? 'en'] as string).split('|')
  const entries = [...WORDS, 'overflow' as const].map((word, index) => {
    const customWord = chooseCustomWord(tree.info.menu.words?.[word], tree, language !== undefined)
    return [word, customWord || builtInWords[index]]
  })
  return Object.fromEntries(entries) as Words
}

/** Returns the labels in the tree's language: the menu's own `words`, or else the built-in ones. */
export function getWords(tree: Tree): Words {
  let words = wordsByTree.get(tree)
  if (!words) {
    words = buildWords(tree)
    wordsByTree.set(tree, words)
  }
  return words
}
