using System.Web.Mvc;

namespace Boatyard.Controllers
{
    [Authorize]
    public class BerthsController : Controller
    {
        [AllowAnonymous]
        public ActionResult Index() => View();

        [Route("my-berth")]
        public ActionResult Mine() => View();
    }
}
