using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DMimo;

/// <summary>Attachments as a JSON object. That is how they pass between plugins and between machines, without rounding.</summary>
internal sealed class AttachmentJson : JsonConverter<Attachments>
{
    // A value that lacks a part must fail, and not be read with a zero in its place.
    private static readonly JsonSerializerOptions Options = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectRequiredConstructorParameters = true,
        Converters = { new ComplexJson() },
    };

    public static T Convert<T>(object value) => JsonSerializer.Deserialize<T>(JsonSerializer.SerializeToUtf8Bytes(value, Options), Options)
        ?? throw new JsonException("It is null.");

    public override Attachments Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        JsonElement all = JsonElement.ParseValue(ref reader);
        return all.ValueKind == JsonValueKind.Object
            ? all.EnumerateObject().Aggregate(Attachments.None, (attachments, entry) => attachments.With(entry.Name, entry.Value))
            : throw new JsonException("Attachments are an object.");
    }

    public override void Write(Utf8JsonWriter writer, Attachments value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Values, Options);

    /// <summary>The serialiser by itself would read every complex number back as zero.</summary>
    private sealed class ComplexJson : JsonConverter<Complex>
    {
        public override Complex Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options) is [var real, var imaginary]
                ? new(real, imaginary)
                : throw new JsonException("A complex number has two parts.");

        public override void Write(Utf8JsonWriter writer, Complex value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<double[]>(writer, [value.Real, value.Imaginary], options);
    }
}
