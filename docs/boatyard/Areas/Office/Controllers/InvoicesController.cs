using System.Web.Mvc;

namespace Boatyard.Areas.Office.Controllers
{
    [Authorize(Roles = "Clerk, Owner")]
    public class InvoicesController : Controller
    {
        public ActionResult Index() => View();
    }
}
