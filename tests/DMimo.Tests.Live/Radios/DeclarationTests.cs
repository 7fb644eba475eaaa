using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Radios;

/// <summary>
/// Every import, struct and constant of the radio plugins against what g++ reads in the system's headers.
/// They are found by reflection, so a new one is checked too, or fails for want of its name in C.
/// </summary>
public sealed class DeclarationTests : IDisposable
{
    private const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public Task The_declarations_of_libusb_are_those_of_its_header() => CheckAsync(
        TypeOf("HackRf", "Usb.LibUsbApi"), "libusb-1.0", ["libusb.h"], """
        ErrorAccess=LIBUSB_ERROR_ACCESS ErrorNoDevice=LIBUSB_ERROR_NO_DEVICE ErrorBusy=LIBUSB_ERROR_BUSY
        ErrorInterrupted=LIBUSB_ERROR_INTERRUPTED BulkType=LIBUSB_TRANSFER_TYPE_BULK
        VendorOut=LIBUSB_REQUEST_TYPE_VENDOR|LIBUSB_ENDPOINT_OUT VendorIn=LIBUSB_REQUEST_TYPE_VENDOR|LIBUSB_ENDPOINT_IN
        Completed=LIBUSB_TRANSFER_COMPLETED Error=LIBUSB_TRANSFER_ERROR TimedOut=LIBUSB_TRANSFER_TIMED_OUT
        Cancelled=LIBUSB_TRANSFER_CANCELLED Stall=LIBUSB_TRANSFER_STALL NoDevice=LIBUSB_TRANSFER_NO_DEVICE
        Overflow=LIBUSB_TRANSFER_OVERFLOW
        TimeValue=timeval Seconds=tv_sec Microseconds=tv_usec
        DeviceDescriptor=libusb_device_descriptor Vendor=idVendor Product=idProduct Release=bcdDevice
        SerialIndex=iSerialNumber
        Transfer=libusb_transfer Handle=dev_handle Flags=flags Endpoint=endpoint Type=type TimeoutMs=timeout
        Status=status Length=length ActualLength=actual_length Callback=callback UserData=user_data Buffer=buffer
        IsoPackets=num_iso_packets
        """);

    [Fact]
    public Task The_declarations_of_SoapySDR_are_those_of_its_headers() => CheckAsync(
        TypeOf("Soapy", "Native.SoapyApi"), "SoapySDR", ["SoapySDR/Device.h", "SoapySDR/Modules.h", "SoapySDR/Version.h"], """
        Receive=SOAPY_SDR_RX HasTime=SOAPY_SDR_HAS_TIME EndAbrupt=SOAPY_SDR_END_ABRUPT Timeout=SOAPY_SDR_TIMEOUT
        Corruption=SOAPY_SDR_CORRUPTION Overflow=SOAPY_SDR_OVERFLOW NotSupported=SOAPY_SDR_NOT_SUPPORTED
        Kwargs=SoapySDRKwargs Size=size Keys=keys Values=vals
        """);

    private static Type TypeOf(string plugin, string type)
    {
        string name = $"DMimo.Plugins.{plugin}";
        string path = Path.Combine(AppContext.BaseDirectory, "plugins", name, $"{name}.dll");
        return Assembly.LoadFile(path).GetType($"{name}.{type}", throwOnError: true);
    }

    // Each question is a line of C++, with a pattern for the line that it must print.
    private static IEnumerable<(string Question, string Pattern)> QuestionsOf(Type api, Dictionary<string, string> inC)
    {
        MethodInfo[] imports = [.. api.GetMethods(Statics).Where(method => method.IsDefined(typeof(LibraryImportAttribute)))];
        Assert.NotEmpty(imports);
        foreach (MethodInfo import in imports)
        {
            string signature = SignatureOf(PatternOf(import.ReturnParameter), import.GetParameters().Select(PatternOf));
            yield return ($"FUNCTION({import.Name})", signature);
        }

        Type[] nested = api.GetNestedTypes();
        IEnumerable<FieldInfo> constants = api.GetFields().Concat(nested.SelectMany(type => type.GetFields()));
        foreach (FieldInfo constant in constants.Where(field => field.IsLiteral))
        {
            string value = Convert.ToString(constant.GetRawConstantValue(), CultureInfo.InvariantCulture);
            yield return ($"CONSTANT({inC[constant.Name]})", value);
        }

        foreach (Type layout in nested.Where(type => !type.IsEnum))
        {
            yield return ($"CONSTANT(sizeof({inC[layout.Name]}))", $"{Marshal.SizeOf(layout)}");
            foreach (FieldInfo field in layout.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
            {
                // A record keeps its property Seconds in the field <Seconds>k__BackingField.
                string name = inC[field.Name.TrimStart('<').Split('>')[0]];
                string pattern = $"{PatternOf(field.FieldType)} at {Marshal.OffsetOf(layout, field.Name)}";
                yield return ($"FIELD({inC[layout.Name]}, {name})", pattern);
            }
        }
    }

    private static string SignatureOf(string result, IEnumerable<string> parameters) =>
        $@"{result}\({string.Join(',', parameters)}\)";

    private static string PatternOf(ParameterInfo parameter) => parameter.ParameterType != typeof(bool)
        ? PatternOf(parameter.ParameterType)
        : parameter.GetCustomAttribute<MarshalAsAttribute>()?.Value == UnmanagedType.U1 ? "bool" : "int32";

    private static string PatternOf(Type type) => type switch
    {
        { IsFunctionPointer: true } => SignatureOf(
            PatternOf(type.GetFunctionPointerReturnType()), type.GetFunctionPointerParameterTypes().Select(PatternOf)) + @"\*",
        { HasElementType: true } => $@"({PatternOf(type.GetElementType())}|void)\*",
        { Name: "Span`1" or "ReadOnlySpan`1" } => $@"{PatternOf(type.GenericTypeArguments[0])}\*",
        { IsEnum: true } => $"enum{8 * Marshal.SizeOf(type.GetEnumUnderlyingType())}",
        { IsNested: true } => $"struct{8 * Marshal.SizeOf(type)}",
        _ => type.Name switch
        {
            "String" => @"char\*",
            "IntPtr" => @"(\w+\*+|long)",
            "UIntPtr" => "ulong",
            "CLong" => "long",
            "Byte" => "uint8",
            "Double" => "float64",
            var name => name.ToLowerInvariant(),
        },
    };

    private async Task CheckAsync(Type api, string package, string[] headers, string names)
    {
        await Needs.SucceedingAsync($"command -v g++ && pkg-config --exists {package}", $"g++ and the headers of {package}");
        var inC = names.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        (string Question, string Pattern)[] asked = [.. QuestionsOf(api, inC)];
        string source = _folder.Write("ask.cpp", string.Join('\n',
        [
            .. headers.Append("Declarations.hpp").Select(header => $"#include <{header}>"),
            "int main() {", .. asked.Select(item => item.Question), "}",
        ]));

        string script = $"g++ -std=c++17 -I \"$1\" -o \"$2.out\" \"$2\" $(pkg-config --cflags --libs {package}) && \"$2.out\"";
        ToolResult result = await Child.RunAsync("sh", "-c", script, "sh", $"{Dmimo.RepositoryRoot}/tests/DMimo.Tests.Live/Native", source);

        Assert.True(result.Status == 0, result.Error);
        string[] answers = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(asked.Length, answers.Length);
        Assert.All(asked.Zip(answers), pair => Assert.True(Regex.IsMatch(pair.Second, $"^{pair.First.Pattern}$"),
            $"{pair.First.Question} is {pair.Second} in C, and {pair.First.Pattern} here."));
    }
}
