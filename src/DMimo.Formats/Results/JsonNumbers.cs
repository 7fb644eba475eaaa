using System.Text.Json;

namespace DMimo.Formats.Results;

/// <summary>Writes numbers, rounded or exact. JSON has no NaN and no infinity, so those become null.</summary>
public static class JsonNumbers
{
    /// <summary>A number in an array.</summary>
    public static Utf8JsonWriter Value(this Utf8JsonWriter json, double value, int? decimals = null)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(decimals is { } places ? Math.Round(value, places) + 0.0 : value);
        else
            json.WriteNullValue();
        return json;
    }

    /// <summary>A named number.</summary>
    public static Utf8JsonWriter Number(this Utf8JsonWriter json, string name, double? value, int? decimals = null)
    {
        json.WritePropertyName(name);
        return json.Value(value ?? double.NaN, decimals);
    }

    /// <summary>A named array of numbers.</summary>
    public static Utf8JsonWriter Numbers(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values, int? decimals = null)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.Value(value, decimals);
        json.WriteEndArray();
        return json;
    }

    /// <summary>A named array of x, y and z.</summary>
    public static Utf8JsonWriter Vector(this Utf8JsonWriter json, string name, Vec3 vector, int? decimals = null) => json.Numbers(name, [vector.X, vector.Y, vector.Z], decimals);
}
