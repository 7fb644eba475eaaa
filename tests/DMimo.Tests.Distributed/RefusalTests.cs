using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DMimo.Plugins.Nats;
using NATS.NKeys;

namespace DMimo.Tests.Distributed;

public sealed class RefusalTests
{
    private const string Password = "s3cret/word";

    [Fact]
    public async Task A_node_that_does_not_fit_is_refused_by_name_and_the_campaign_goes_on()
    {
        using var lab = new Lab();
        lab.Server.Start();
        var watch = new Watch(holdAt: 3);
        Task central = lab.CentralAsync(watch);
        Task RefuseAsync(string aps, string change, string reason) => Dmimo.RefuseAsync(lab.Node(aps, change.Split(' ')), $"node '{aps}'", reason).Soon();

        await Task.WhenAll(
            RefuseAsync("p1,p2", "--set aps.p2.position_m=[7.5,0.41,1.2]", "aps.p2.position_m is [7.5, 0.41, 1.2] at the node and [7.5, 0.4, 1.2] at the central unit"),
            RefuseAsync("p1", "--set aps.p3.orientation_deg.yaw=-141", "aps.p3.orientation_deg"),
            RefuseAsync("p2", "--set arrays.panel.panel.seed=5", "another pattern"),
            RefuseAsync("p3", "--set synchronisation=aps", "synchronisation is aps at the node and ue"),
            RefuseAsync("p9", "--set aps.p4.id=p9", "no AP 'p9'"));
        Task nodes = Lab.SucceedAsync(lab.Node("p1,p2"), lab.Node("p3,p4"));
        await watch.HeldAsync();
        await Task.WhenAll(RefuseAsync("p2,p3", "--threads 1", "belong to node"), RefuseAsync("p1,p2", "--live", "first node replays"));
        watch.Release();
        await Task.WhenAll(nodes, central);

        await lab.AssertAsOneProcessAsync();
        Assert.Contains(Dmimo.Summary(lab["central"])["warnings"].AsArray(), warning => $"{warning}".StartsWith("Node 'p1,p2' is refused: its geometry differs: aps.p2.position_m", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Mistakes_are_told_at_once()
    {
        using var lab = new Lab();
        lab.Server.Start(hasJetStream: false);

        await Dmimo.RefuseAsync(lab.Node("p1,p5"), "--aps", "no AP 'p5'").Soon();
        await Dmimo.RefuseAsync(lab.Node("p1", "--set", "source=paths"), "no recording").Soon();
        await Dmimo.RefuseAsync(["node", "--profile", lab.Profile, "--aps", "p1", "--nats", lab.Server.Url.Replace("nats:", "http:")], "--nats", "nats://HOST:4222").Soon();
        await Dmimo.RefuseAsync(lab.Central(), "no JetStream", "nats-server -js").Soon();
        Assert.False(Directory.Exists(lab["central"]));
    }

    [Fact]
    public async Task Credentials_and_tls_come_from_the_environment_or_the_url_and_are_never_shown()
    {
        using var files = new TempFolder();
        string certificate = WriteCertificate(files);
        using var lab = new Lab("--user", "lab", "--pass", Password, "--tlsverify", "--tlscert", certificate, "--tlskey", files["key.pem"], "--tlscacert", certificate);
        lab.Server.Start();
        Dictionary<string, string> tls = new() { ["NATS_CA"] = certificate, ["NATS_CERT"] = certificate, ["NATS_KEY"] = files["key.pem"] };
        string[] NodeWith(string password) => ["node", "--profile", lab.Profile, "--aps", "p1,p2,p3,p4", "--nats", lab.Server.Url.Replace("://", $"://lab:{Uri.EscapeDataString(password)}@")];

        using ToolProcess central = new(lab.Central(), new(tls) { ["NATS_USER"] = "lab", ["NATS_PASSWORD"] = Password }), node = new(NodeWith(Password), tls);
        using ToolProcess wrong = new(NodeWith("s3cret-no"), tls), untrusting = new(NodeWith(Password));
        await Task.WhenAll(central.ExitAsync(0), node.ExitAsync(0), wrong.ExitAsync(2), untrusting.ExitAsync(2));

        Assert.Contains("does not accept the credentials", wrong.Said);
        Assert.Contains("TLS failed", untrusting.Said);
        Assert.All([central.Said, node.Said, wrong.Said, untrusting.Said, .. Directory.GetFiles(lab["central"]).Select(File.ReadAllText)], (string text) => Assert.DoesNotContain("s3cret", text));
    }

    [Fact]
    public async Task A_seed_file_and_the_documented_permissions_are_enough()
    {
        using var files = new TempFolder();
        using var user = KeyPair.CreatePair(PrefixByte.User);
        string permissions = "{publish: ['dmimo.>', '$JS.>'], subscribe: '_INBOX.>'}";
        using var lab = new Lab("-c", files.Write("server.conf", $"authorization {{ users = [{{nkey: {user.GetPublicKey()}, permissions: {permissions}}}] }}"));
        lab.Server.Start();
        Dictionary<string, string> seed = new() { ["NATS_NKEY"] = files.Write("user.nk", user.GetSeed()) };

        using ToolProcess central = new(lab.Central("--steps", "3"), seed), node = new(lab.Node("p1,p2,p3,p4"), seed);

        await Task.WhenAll(central.ExitAsync(0), node.ExitAsync(0));
    }

    [Theory]
    [InlineData("NATS_CREDS")]
    [InlineData("NATS_NKEY")]
    [InlineData("NATS_CA")]
    public void A_wrong_file_of_secrets_is_named_by_its_variable_alone(string variable)
    {
        using var files = new TempFolder();
        foreach (string value in new[] { Password, files.Write("wrong", Password) })
        {
            string message = Assert.Throws<InputException>(() => ConnectionOptions.Of("127.0.0.1", name => name == variable ? value : null)).Message;

            Assert.StartsWith(variable, message);
            Assert.DoesNotContain(Password, message);
        }
    }

    private static string WriteCertificate(TempFolder files)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        using X509Certificate2 certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        files.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        return files.Write("certificate.pem", certificate.ExportCertificatePem());
    }
}
