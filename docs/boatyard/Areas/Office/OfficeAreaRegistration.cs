using System.Web.Mvc;

namespace Boatyard.Areas.Office
{
    public class OfficeAreaRegistration : AreaRegistration
    {
        public override string AreaName => "Office";

        public override void RegisterArea(AreaRegistrationContext context) =>
            context.MapRoute("Office", "staff/{controller}/{action}", new { action = "Index" });
    }
}
