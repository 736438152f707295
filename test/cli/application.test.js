import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { renderJson } from '../../src/index.ts'
import { runCommand } from '../support/command.js'
import { everyItem, sketch } from '../support/menus.js'
import { fingerpost, ROOT, recipes, scratch, serve, TOKEN, writeFiles } from '../support/system.js'

// The command finds the C# grammar beside its bundle, and takes a second to load it. So that these tests can run the
// command from source, the grammar is loaded once from the package that the build copies it from.
vi.mock('../../src/cli/csharp/parse.ts', async (importOriginal) => {
  const { Language, Parser } = await import('web-tree-sitter')
  await Parser.init()
  const grammar = await Language.load(
    readFileSync(join(ROOT, 'node_modules/tree-sitter-c-sharp/tree-sitter-c_sharp.wasm')),
  )
  const parser = new Parser().setLanguage(grammar)
  return { ...(await importOriginal()), loadParser: async () => parser }
})

async function convertSite(files) {
  const { stdout, stderr } = await runCommand(scratch(files), 'convert', 'Site')
  return { menu: JSON.parse(stdout), stderr }
}

const VISITORS = { anyone: undefined, user: [], Crew: ['Crew'], Mate: ['Mate'], both: ['Crew', 'Mate'] }

/** `nodes` gives each title its attributes. The result gives each its link and the least visitor who sees it. */
async function read(nodes, files) {
  const inner = Object.entries(nodes).map(([title, attributes]) => `<mvcSiteMapNode title="${title}" ${attributes}/>`)
  const map = `<mvcSiteMap><mvcSiteMapNode title="Root" clickable="false">\n${inner.join('\n')}</mvcSiteMapNode></mvcSiteMap>`
  const { menu, stderr } = await convertSite({ 'Site/Mvc.sitemap': map, 'Site/Global.asax': '', ...files })
  const sees = (title, roles) => renderJson(menu, { roles }).items.some((item) => item.title === title)
  const items = everyItem(menu.items).filter(({ title }) => title)
  return {
    links: Object.fromEntries(items.map(({ title, url }) => [title, url])),
    who: Object.fromEntries(
      items.map(({ title }) => [title, Object.keys(VISITORS).find((name) => sees(title, VISITORS[name])) ?? 'nobody']),
    ),
    stderr,
  }
}

const to = (controller, action, more = '') => `controller="${controller}" action="${action}" ${more}`
const actions = (...names) => names.map((name) => `public ActionResult ${name}() { return View(); }`).join('\n')
const DEFAULT =
  'routes.MapRoute("Default", "{controller}/{action}/{id}", new { controller = "Home", action = "Index", id = UrlParameter.Optional });'
const routeConfig = (body) => `class RouteConfig { public static void Register(RouteCollection routes) {\n${body}\n} }`

describe('routes', () => {
  test('are tried in the order that they are registered, with their defaults and constraints', async () => {
    const { links, stderr } = await read(
      {
        Start: to('Dock', 'Start'),
        Home: to('Home', 'Index'),
        Year: to('Log', 'Show', 'year="1999"'),
        Word: to('Log', 'Show', 'year="last"'),
        Page: to('Log', 'Page', 'name="tides" sort="up" tint="red"'),
        Old: to('Log', 'Old'),
        Named: 'route="Fees"',
        Kept: to('Log', 'Show', 'preservedRouteParameters="year"'),
      },
      {
        'Site/Global.asax.cs':
          'class App { void Application_Start() { Z.First(RouteTable.Routes); RouteConfig.Register(RouteTable.Routes); } }',
        'Site/A.cs': routeConfig(`routes.LowercaseUrls = true;
          routes.MapRoute(url: "{controller}/{action}/{id}", name: "Default", defaults: new { controller = "Dock", action = "Start", id = "" });
          routes.MapRoute("Late", "never", new { controller = "Log", action = "Old" });
          foreach (var page in pages) routes.MapRoute(page.Name, page.Url);`),
        'Site/Z.cs': `static class Z { const string Logs = "logs"; public static void First(RouteCollection r) {
          r.MapRoute("Post", "post", new { controller = "Log", action = "Old" }, new { m = new HttpMethodConstraint("POST") });
          r.MapHttpRoute("Api", "api/{controller}");
          r.MapRoute("Year", Logs + "/{year}", new { controller = "Log", action = nameof(LogController.Show) }, new { year = @"\\d{4}" });
          r.MapRoute("Page", $"{Logs}/page-{{name}}.html", new { controller = "Log", action = "Page" }, new[] { "Site" });
          RouteTable.Routes.Add("Fees", new Route("fees", new RouteValueDictionary { { "controller", "Home" }, { "action", "Fees" } }, new MvcRouteHandler())); } }`,
        'Site/C.cs': `class LogController : Controller { public ActionResult Page(string name, string sort) => View(); ${actions('Show', 'Old')} }
          class DockController : Controller { ${actions('Start')} } class HomeController : Controller { ${actions('Index', 'Fees')} }`,
      },
    )
    expect(links).toEqual({
      Start: '/',
      Home: '/home/index',
      Year: '/logs/1999',
      Word: '/log/show?year=last',
      Page: '/logs/page-tides.html?sort=up',
      Old: '/log/old',
      Named: '/fees',
      Kept: '/logs/:year?',
    })
    expect(stderr).toMatch(/^Site\/A\.cs:5 warning: This route is worked out when it runs.*\n$/)
  })

  test('may get their area from a data token and their action from T4MVC, and one that cannot be resolved is reported', async () => {
    const { links, stderr } = await read(
      {
        Home: to('Home', 'Index'),
        About: to('Home', 'About'),
        Crew: to('Crew', 'Index', 'area="Staff"'),
        Pay: to('Pay', 'Index', 'area="Desk"'),
      },
      {
        'Site/R.cs': routeConfig(`routes.MapRoute("A", "us", MVC.Home.About());
          routes.MapRoute("B", "team", new { controller = Library.Home, action = "Team" });
          routes.MapRoute("C", "panel/{controller}/{action}", new { action = "Index" }).DataTokens.Add("area", "Staff");
          var desk = routes.MapRoute("D", "till/{controller}/{action}", new { action = "Index" }); desk.DataTokens["area"] = "Desk";
          ${DEFAULT}`),
      },
    )
    expect(links).toEqual({ Home: '/', About: '/us', Crew: '/panel/Crew', Pay: '/till/Pay' })
    expect(stderr).toMatch(/R\.cs:3 warning: The route's default for "controller"/)
  })

  test('by attribute count only once they are mapped, and import.json wins over them', async () => {
    const nodes = {
      Own: to('Boat', 'Own'),
      Rooted: to('Boat', 'Rooted'),
      Rest: to('Boat', 'Rest'),
      One: to('Boat', 'One', 'id="7"'),
      Any: to('Boat', 'One'),
    }
    const controller = `[RouteArea("Fleet", AreaPrefix = "f"), RoutePrefix("boats"), Route("{action=Rest}")] public class BoatController : Controller {
      [Route("second", Order = 2), Route("")] ${actions('Own')} [Route("~/top")] ${actions('Rooted')} ${actions('Rest')} [Route("{id:int:min(1)}")] ${actions('One')} }`
    const files = (body) => ({ 'Site/R.cs': routeConfig(body), 'Site/B.cs': controller })
    const mapped = files(`routes.MapMvcAttributeRoutes(); ${DEFAULT}`)
    expect((await read(nodes, mapped)).links).toEqual({
      Own: '/f/boats',
      Rooted: '/top',
      Rest: '/f/boats',
      One: '/f/boats/7',
      Any: '/f/boats/:id',
    })
    expect((await read(nodes, files(DEFAULT))).links.Rooted).toBe('/Fleet/Boat/Rooted')
    expect(
      (await read(nodes, { ...mapped, 'Site/import.json': { routes: ['v2/{area}/{controller}/{action}'] } })).links
        .Rooted,
    ).toBe('/v2/Fleet/Boat/Rooted')
  })
})

describe('access', () => {
  test('comes from actions, controllers, their bases in other projects, and constants', async () => {
    const { who, stderr } = await read(
      {
        ...Object.fromEntries(
          ['Plain', 'Open', 'Both', 'Form', 'Renamed', 'Debug', 'Inherited', 'Own', 'Users', 'Unknown', 'Gone'].map(
            (name) => [name, to('Deck', name)],
          ),
        ),
        ByUrl: 'url="~/deck/both?x=1"',
        Public: to('Home', 'Index'),
      },
      {
        'Site/Site.csproj': '<Project><ProjectReference Include="..\\Core\\Core.csproj" /></Project>',
        'Core/Core.csproj': '<Project/>',
        'Core/Base.cs': `namespace Core { public static class Names { public const string Crew = "Crew"; public static class Officers { public const string Mate = "Mate"; } }
          [Authorize(Roles = Names.Crew)] public abstract class CrewBase<T> : Controller { [Authorize(Roles = "Mate")] public virtual ActionResult Inherited() => View(); } }`,
        'Other/Deck.cs': '[AllowAnonymous] class DeckController : Controller {}',
        'Site/R.cs': routeConfig(DEFAULT),
        'Site/Deck.Part.cs': 'namespace Site; public partial class DeckController : Core.CrewBase<int> {}',
        'Site/Deck.cs': `namespace Site { public partial class DeckController { ${actions('Plain')}
          [AllowAnonymous] ${actions('Open')}
          [System.Web.Mvc.AuthorizeAttribute(Roles = Names.Officers.Mate + ", Master")] ${actions('Both')}
          ${actions('Form')} [HttpPost, Authorize(Roles = "Mate")] public ActionResult Form(int id) => View();
          [ActionName("Renamed"), Authorize(Roles = "Mate")] ${actions('Another')}
#if DEBUG
          [AllowAnonymous]
#endif
          ${actions('Debug')}
          public override ActionResult Inherited() => View();
          [OverrideAuthorization, Authorize(Roles = "Mate")] ${actions('Own')}
          [Authorize(Users = "someone")] ${actions('Users')}
          [Authorize(Roles = Library.Unseen)] ${actions('Unknown')} }
          // [Authorize]
          public class HomeController : Controller { ${actions('Index')} } }`,
      },
    )
    expect(who).toEqual({
      Plain: 'Crew',
      Open: 'anyone',
      Both: 'both',
      Form: 'Crew',
      Renamed: 'both',
      Debug: 'Crew',
      Inherited: 'both',
      Own: 'Mate',
      Users: 'nobody',
      Unknown: 'nobody',
      Gone: 'Crew',
      ByUrl: 'both',
      Public: 'anyone',
    })
    expect(stderr.match(/^\S+ warning/gm)).toEqual([
      'Site/Deck.cs:12 warning',
      'Site/Deck.cs:13 warning',
      'Site/Mvc.sitemap:12 warning',
    ])
  })

  test("an attribute of the application's own means at least signed in, with a warning that import.json removes", async () => {
    const nodes = Object.fromEntries(
      ['Derived', 'Named', 'Fixed', 'Listed', 'Session', 'Cached'].map((name) => [name, to('Deck', name)]),
    )
    const files = {
      'Site/R.cs': routeConfig(DEFAULT),
      'Site/Filters.cs': `class Gangway : AuthorizeAttribute {} class Plank : Gangway {}
        class MatesAttribute : AuthorizeAttribute { public MatesAttribute() { Roles = "Mate"; } }
        class Allow : AuthorizeAttribute { public Allow(params Rank[] roles) { Roles = string.Join(",", roles); } }
        class Expires : ActionFilterAttribute { public override void OnActionExecuting(ActionExecutingContext c) { if (c.HttpContext.Session["u"] == null) c.Result = new RedirectResult("~/Login"); } }`,
      'Site/Deck.cs': `class DeckController : Controller { [Plank] ${actions('Derived')} [AbpMvcAuthorize("x")] ${actions('Named')} [Mates] ${actions('Fixed')}
        [Allow(Rank.Crew)] ${actions('Listed')} [Expires] ${actions('Session')} [OutputCache, ValidateAntiForgeryToken, Author("x")] ${actions('Cached')} }`,
    }
    const { who, stderr } = await read(nodes, files)
    expect(who).toEqual({
      Derived: 'user',
      Named: 'user',
      Fixed: 'Mate',
      Listed: 'Crew',
      Session: 'user',
      Cached: 'anyone',
    })
    expect(stderr).toMatch(/Site\/Filters\.cs:1 warning: \[Plank\]/)
    const overridden = await read(nodes, {
      ...files,
      'Site/import.json': { authorize: { plank: ['Crew'], Expires: 'everyone' } },
    })
    expect(overridden.who.Derived).toBe('Crew')
    expect(overridden.who.Session).toBe('anyone')
    expect(overridden.stderr).not.toContain('Plank')
  })

  test('code that runs before an action and turns a visitor away counts, whatever it calls its sign-in page', async () => {
    const hook = (body) => `protected override void OnActionExecuting(ActionExecutingContext c) { ${body} }`
    const away = 'c.Result = new RedirectResult(Settings.Gate);'
    const controllers = {
      Session: hook(`if (Session["ma"] == null) ${away}`),
      Helper: `${hook('Check(c);')} void Check(ControllerContext c) { if (Ambient.CurrentUser is null) ${away} }`,
      Built: 'public BuiltController() { if (Ambient.Session["a"].Equals("")) Ambient.Response.Redirect("~/in"); }',
      Early:
        'protected override void Initialize(RequestContext c) { if (!c.User.IsAuthenticated) c.Response.Redirect("/"); }',
      Gate: `protected override void OnAuthorization(AuthorizationContext c) { if (!Door.Opens(c)) ${away} }`,
      Tls: `protected override void OnAuthorization(AuthorizationContext c) { if (!Request.IsSecureConnection) ${away} }`,
      Language: hook(`if (Request.Cookies["_culture"] == null) ${away}`),
      Remark: hook(`Log("http://x"); // if (Session["u"] == null) ${away}\n`),
    }
    const { who } = await read(Object.fromEntries(Object.keys(controllers).map((name) => [name, to(name, 'Index')])), {
      'Site/C.cs': Object.entries(controllers)
        .map(([name, body]) => `class ${name}Controller : Controller { ${body} ${actions('Index')} }`)
        .join('\n'),
    })
    expect(who).toEqual({
      Session: 'user',
      Helper: 'user',
      Built: 'user',
      Early: 'user',
      Gate: 'user',
      Tls: 'anyone',
      Language: 'anyone',
      Remark: 'anyone',
    })
  })

  test("a check in an action's own body is reported, and import.json can state its rule", async () => {
    const nodes = { Orders: to('Shop', 'Orders'), Leave: to('Shop', 'Leave') }
    const files = {
      'Site/C.cs': `class ShopController : Controller {
        public ActionResult Orders() { if (Session["id"] == null) return RedirectToAction("Login"); return View(); }
        public ActionResult Leave() { Session.Abandon(); return RedirectToAction("Login"); } }`,
    }
    const { who, stderr } = await read(nodes, files)
    expect(who).toEqual({ Orders: 'anyone', Leave: 'anyone' })
    expect(stderr.match(/C\.cs:\d warning: \S+/g)).toEqual(['C.cs:2 warning: Shop.Orders'])
    const overridden = await read(nodes, {
      ...files,
      'Site/import.json': { authorize: { 'Shop.Orders': 'signed-in' } },
    })
    expect(overridden.who.Orders).toBe('user')
    expect(overridden.stderr).not.toContain('Shop.Orders')
  })

  test("a global filter covers every controller, and Web API's covers none", async () => {
    const nodes = { Index: to('Home', 'Index'), Login: to('Home', 'Login'), Library: to('Elsewhere', 'Index') }
    const withSetUp = async (code) =>
      (
        await read(nodes, {
          'Site/S.cs': `class S { ${code} }`,
          'Site/H.cs': `class HomeController : Controller { ${actions('Index')} [AllowAnonymous] ${actions('Login')} }`,
        })
      ).who
    expect(
      await withSetUp(
        'static void F(GlobalFilterCollection all) { all.Add(new HandleErrorAttribute()); all.Add(new AuthorizeAttribute { Roles = "Crew" }); }',
      ),
    ).toEqual({ Index: 'Crew', Login: 'anyone', Library: 'Crew' })
    expect(
      await withSetUp('static void F(HttpConfiguration config) { config.Filters.Add(new AuthorizeAttribute()); }'),
    ).toEqual({ Index: 'anyone', Login: 'anyone', Library: 'anyone' })
  })

  test.each([
    'kernel.BindFilter<Gangway>(FilterScope.Controller, 0).When(IsStaff);',
    'builder.RegisterType<Gangway>().AsAuthorizationFilterFor<HomeController>();',
    'FilterProviders.Providers.Add(new ConditionalFilterProvider(conditions));',
  ])('a filter that code applies counts as global: %s', async (line) => {
    const { who, stderr } = await read(
      { Index: to('Home', 'Index') },
      {
        'Site/S.cs': `class Gangway : AuthorizeAttribute {} class S { void F() {\n${line}\nkernel.BindFilter<Timing>(); } }`,
        'Site/H.cs': `class HomeController : Controller { ${actions('Index')} }`,
      },
    )
    expect(who).toEqual({ Index: 'user' })
    expect(stderr.match(/S\.cs:\d warning: Code decides/g)).toEqual(['S.cs:2 warning: Code decides'])
  })

  test('a controller that cannot be parsed is hidden, and a syntax error inside a method is ignored', async () => {
    const { who, stderr } = await read(
      { Broken: to('Broken', 'Index'), Odd: to('Odd', 'Index') },
      {
        'Site/A.cs': `[Authorize(Roles = "Crew"\npublic class BrokenController : Controller { ${actions('Index')} }`,
        'Site/B.cs':
          'public class OddController : Controller { public ActionResult Index() { var x = = 1; return View(); } }',
      },
    )
    expect(who).toEqual({ Broken: 'nobody', Odd: 'anyone' })
    expect(stderr).toMatch(/Site\/A\.cs:\d warning: BrokenController cannot be parsed/)
  })

  test('ASP.NET Core has its areas, attribute routes, policies and Razor Pages', async () => {
    const { who, links } = await read(
      {
        Index: to('Home', 'Index'),
        Tides: to('Home', 'Tides'),
        Crew: to('Roster', 'Index', 'area="Port"'),
        List: to('Boats', 'List'),
        Claim: to('Boats', 'Sell'),
        Folder: 'url="/Ledger/Year"',
        Help: 'url="/Ledger/Help"',
        Model: 'url="/Port/Keys"',
        Markup: 'url="/Flag"',
      },
      {
        'Site/Program.cs': `var builder = WebApplication.CreateBuilder(args);
          builder.Services.AddAuthorization(o => { o.AddPolicy("Hands", p => p.RequireRole("Crew", "Cook")); o.AddPolicy("Mate", p => p.RequireClaim("rank", "2"));
            o.FallbackPolicy = new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build(); });
          builder.Services.AddRazorPages(o => o.Conventions.AuthorizeFolder("/Ledger", "Hands").AllowAnonymousToPage("/Ledger/Help"));
          var app = builder.Build();
          app.MapControllerRoute(name: "areas", pattern: "in/{area:exists}/{controller=Home}/{action=Index}/{id?}");
          app.MapDefaultControllerRoute();`,
        'Site/C.cs': `namespace Site; public class HomeController(ILog log) : Controller { [AllowAnonymous] ${actions('Index')} public async Task<IActionResult> TidesAsync() => View(); }
          [Area("Port"), Authorize(Policy = "Hands")] public class RosterController : Controller { ${actions('Index')} }
          [Route("v1/[controller]")] public class BoatsController : Controller { [HttpGet("all")] ${actions('List')} [HttpGet("/[action]"), Authorize("Mate")] ${actions('Sell')} }`,
        'Site/Pages/Ledger/Year.cshtml': '@page',
        'Site/Pages/Ledger/Help.cshtml': '@page',
        'Site/Pages/Flag.cshtml': '@page\n@attribute [Authorize(Roles = "Mate")]',
        'Site/Areas/Port/Pages/Keys/Index.cshtml.cs':
          '[Authorize(Roles = "Mate")] public class IndexModel : PageModel {}',
      },
    )
    expect(links).toMatchObject({
      Index: '/',
      Tides: '/Home/Tides',
      Crew: '/in/Port/Roster',
      List: '/v1/Boats/all',
      Claim: '/Sell',
    })
    expect(who).toEqual({
      Index: 'anyone',
      Tides: 'user',
      Crew: 'Crew',
      List: 'user',
      Claim: 'Mate',
      Folder: 'Crew',
      Help: 'anyone',
      Model: 'Mate',
      Markup: 'Mate',
    })
  })

  test('a route to a Web Forms page has the rules of that page', async () => {
    const { who } = await read(
      { Pay: 'url="~/pay/7"' },
      {
        'Site/R.cs': routeConfig('routes.MapPageRoute("Pay", "pay/{id}", "~/Deck/Pay.aspx");'),
        'Site/Deck/Web.config':
          '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
      },
    )
    expect(who).toEqual({ Pay: 'user' })
  })
})

describe('[MvcSiteMapNode]', () => {
  const files = {
    'Site/Mvc.sitemap': `<mvcSiteMap><mvcSiteMapNode title="Home" url="/" key="home">
      <mvcSiteMapNode title="Tides" url="/tides"/></mvcSiteMapNode></mvcSiteMap>`,
    'Site/Global.asax': '',
    'Site/Keys.cs': 'static class Keys { public const string Yard = "yard"; }',
    'Site/Areas/Staff/Yard.cs': `[MvcSiteMapNode(Title = "Yard", ParentKey = "home", Key = Keys.Yard, Order = -1, ChangeFrequency = ChangeFrequency.Daily)]
      class YardController : Controller { ${actions('Index')}
        [MvcSiteMapNodeAttribute(Title = "Crane", ParentKey = Keys.Yard), Authorize(Roles = "Crew"), ActionName("Lift")] ${actions('Crane')}
        [MvcSiteMapNode(Title = "Edit", ParentKey = "yard", Roles = new[] { "Mate" }, Attributes = @"{ ""id"": 4, ""visibility"": ""SiteMapPathHelper,!*"" }")] ${actions('Edit')}
        [MvcSiteMapNode(Title = "Safe", ParentKey = "yard", Roles = new[] { Library.Keeper })] ${actions('Safe')}
        [MvcSiteMapNode(Title = "Lost", ParentKey = "gone")] ${actions('Lost')} }`,
  }

  test('adds its nodes under their parents, with the links and rules of their actions', async () => {
    const { menu, stderr } = await convertSite(files)
    expect(menu.items).toMatchObject([
      {
        title: 'Yard',
        url: '/Staff/Yard',
        items: [
          { title: 'Crane', url: '/Staff/Yard/Lift', roles: ['Crew'] },
          { title: 'Edit', url: '/Staff/Yard/Edit/4', roles: ['Mate'], hiddenIn: expect.arrayContaining(['menu']) },
        ],
      },
      { title: 'Tides' },
    ])
    expect(stderr).toMatch(/Yard\.cs:5 warning: Roles is not a constant/)
    expect(stderr).toMatch(/Yard\.cs:6 warning: .* the key "gone"/)
  })

  test('adds none where web.config turns the scan off', async () => {
    const setting = '<add key="MvcSiteMapProvider_ScanAssembliesForSiteMapNodes" value="false"/>'
    const config = { 'Site/Web.config': `<configuration><appSettings>${setting}</appSettings></configuration>` }
    const { menu } = await convertSite({ ...files, ...config })
    expect(menu.items).toEqual([{ title: 'Tides', url: '/tides' }])
  })
})

test('the walk-through prints what the manual shows', async () => {
  const [commands, checked, document] = recipes('moving-from-aspnet.md', 'A small application')
  const [check, convert] = commands.match(/(?<=fingerpost ).*/g).map((words) => words.split(' '))
  expect((await fingerpost(ROOT, ...check)).stdout).toBe(checked)
  expect(JSON.parse((await fingerpost(ROOT, ...convert)).stdout)).toEqual(JSON.parse(document))
})

test('serve gives each role its items, and follows a change to a controller', async () => {
  const guarded = (attribute) => ({
    'Site/Controllers/Deck.cs': `${attribute} class DeckController : Controller { ${actions('Index')} }`,
  })
  const folder = scratch({
    'Site/Web.config': '<configuration/>',
    'Site/Mvc.sitemap': `<mvcSiteMap><mvcSiteMapNode title="Start" url="~/"><mvcSiteMapNode title="Deck" ${to('Deck', 'Index')}/></mvcSiteMapNode></mvcSiteMap>`,
    ...guarded('[Authorize(Roles = "Crew")]'),
  })
  const server = await serve(folder, ['Site'])
  const seen = async (query = '') =>
    sketch((await server.json(`mvc.json${query}`, query ? { authorization: `Bearer ${TOKEN}` } : {})).items)
  expect(await seen()).toBe('Start')
  expect(await seen('?roles=Crew')).toBe('Start Deck')
  writeFiles(folder, guarded(''))
  await expect.poll(() => seen()).toBe('Start Deck')
})

test('a site map given by its path finds its application above it, and symlink loops do no harm', async () => {
  const folder = scratch({
    'Web.config': '<configuration/>',
    'Maps/Web.sitemap': '<siteMapNode url="~/" title="Start"><siteMapNode url="~/Deck/a" title="Deck"/></siteMapNode>',
    'Deck/Web.config':
      '<configuration><system.web><authorization><deny users="?"/></authorization></system.web></configuration>',
  })
  for (const [target, path] of [
    ['..', 'Maps/up'],
    ['self', 'self'],
    ['../Deck', 'Maps/deck'],
    ['../Maps', 'Deck/maps'],
    ['gone', 'dead'],
  ])
    symlinkSync(target, join(folder, path))
  expect(
    sketch(JSON.parse((await runCommand(join(folder, 'Maps'), 'render', 'Web.sitemap', '--json')).stdout).items),
  ).toBe('Start')
  expect(JSON.parse((await runCommand(folder, 'check', '.', '--json')).stdout)).toMatchObject({
    ok: true,
    menus: [{ path: 'Maps/Web.sitemap' }],
  })
})

test('check folds a repeated warning, keeps them all in JSON, and does not fail on a note', async () => {
  const rows = Array.from({ length: 40 }, (_, at) => `P${at},/p${at},right${at}`)
  const folder = scratch({ 'a.csv': ['Title,Url,Rights', ...rows].join('\n'), 'b.csv': 'Title,Url,Tint\nA,/a,red' })
  expect((await runCommand(folder, 'check', 'a.csv')).stdout.match(/warning:.*/g)).toEqual([
    expect.stringContaining('(40 times: also at a.csv:3, a.csv:4, a.csv:5 and others)'),
  ])
  expect(JSON.parse((await runCommand(folder, 'check', 'a.csv', '--json')).stdout).menus[0].warnings).toHaveLength(40)
  expect(await runCommand(folder, 'check', 'b.csv', '--strict')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^b\.csv:2 note: The field Tint/),
  })
})

test('the C# reader is in the command alone', () => {
  const hasReader = (name) => readFileSync(join(ROOT, `dist/${name}.js`), 'utf8').includes('tree-sitter')
  expect(['cli', 'index', 'worker-library'].filter(hasReader)).toEqual(['cli'])
})
