using System.Web.Mvc;

namespace Boatyard.Controllers
{
    public class HomeController : Controller
    {
        public ActionResult Index() => View();

        public ActionResult Prices() => View();
    }
}
