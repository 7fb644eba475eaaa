namespace DMimo.Plugins.Nats;

[Plugin("nats", "Carries paths, choices and jobs between machines over NATS JetStream.")]
internal sealed class NatsPlugin : Plugin<ITransport, TransportSettings>
{
    public override ITransport Create(TransportSettings settings, StageContext context) =>
        new NatsTransport(new(ConnectionOptions.Of(settings.Url, Environment.GetEnvironmentVariable), context.Warn), new(settings.Campaign));
}
