namespace DMimo.Tests.Plugins.Rig;

internal static class Campaigns
{
    public static string SceneFile => Path.Combine(Dmimo.RepositoryRoot, "src", "DMimo.Testing", "Scenes", "scene.yaml");

    /// <summary>The harness's scene as a raw recording.</summary>
    public static Campaign Write(string folder) => Campaign.Write(Scene.Draft(PluginCatalogue.Load()), folder, _ => { }, TestContext.Current.CancellationToken);
}
