using DMimo.Formats;
using DMimo.Formats.Arrays;

namespace DMimo.Plugins.ArrayFiles;

/// <summary>One array of a recording and the APs that it serves, checked against the profile and read a block of snapshots at a time.</summary>
internal sealed class ChannelArray
{
    private readonly ReadingPlan _plan;
    private readonly NumericArray _array;
    private readonly NumericArray? _imaginary;
    private readonly AxisMap _axes;
    private readonly KeptTones _tones;
    private readonly TapTransform? _transform;
    private readonly SnapshotLayout[] _layouts;
    private readonly int _blockLength;
    private (long First, long End, ChannelBlock Values)? _block;

    public ChannelArray(ReadingPlan plan, ArrayFile file, IReadOnlyList<AccessPoint> aps, bool isCalibration, int budgetBytes)
    {
        (_plan, Aps) = (plan, aps);
        ArrayFileSettings settings = plan.Settings;
        NumericArray? Find(string? name) => name is null ? null : file.Find(Placeholders.Fill(name, aps[0]));
        string[] AxesOf(NumericArray array) =>
            isCalibration ? plan.CalibrationAxes ?? [.. plan.Axes.Where(axis => axis != Axis.Time || array.Shape.Count != plan.Axes.Length - 1)] : plan.Axes;
        _array = Find(isCalibration ? settings.CalibrationVariable ?? settings.Variable : settings.Variable) ?? OnlyFitting(file, AxesOf);
        _imaginary = _array.IsComplex ? null : Find(settings.ImaginaryVariable);
        _axes = new(_array, AxesOf(_array));
        CheckShape(isCalibration);

        bool isDelay = _axes.Has(Axis.Delay);
        int length = (int)_axes.Length(isDelay ? Axis.Delay : Axis.Tone);
        NumericArray? frequencies = Find(settings.FrequencyVariable);
        _tones = plan.Tones.Keep(length, Along(frequencies, length, "tones"), Along(Find(settings.MaskVariable), length, "tones"), isDelay, (problem, cure) => new((frequencies ?? _array).Place, problem, cure));
        _transform = isDelay ? new(length, _tones, plan.Context.Site.CarrierHz!.Value, settings.FirstDelayS) : null;
        _layouts = [.. aps.Select(ap => plan.Tones.LayoutOf(ap, _tones))];
        Screen = isDelay ? null : new(Place, _tones, plan);
        Length = _axes.Length(Axis.Time);
        if (!isCalibration && Find(settings.TimeVariable) is { } stamps)
            TimesS = TimeStamps.InSeconds(Along(stamps, Length, "snapshots")!, settings.TimeUnit, stamps.Place, plan.Context.Warn);
        _blockLength = _axes.Has(Axis.Time) ? _array.BlockLength(_axes.IndexOf(Axis.Time), budgetBytes) : 1;
    }

    public IReadOnlyList<AccessPoint> Aps { get; }

    public string Place => _array.Place;

    /// <summary>The number of snapshots.</summary>
    public long Length { get; }

    /// <summary>The time of each, if the file gives them.</summary>
    public double[]? TimesS { get; }

    /// <summary>Null for delay taps, whose tones the file does not hold.</summary>
    public ToneScreen? Screen { get; }

    /// <summary>The inputs of its APs that are not absent at one index of the time axis. Indices should rise.</summary>
    public List<ApInput> Read(long index, long sequence, double timeS)
    {
        if (_block is not { } block || index >= block.End)
            _block = block = ReadBlock(index);
        var inputs = new List<ApInput>(Aps.Count);
        for (int i = 0; i < Aps.Count; i++)
        {
            if (block.Values.IsAbsent(Aps[i], index - block.First))
                continue;
            if (Screen?.HasSeen(Aps[i]) == false)
                ScreenTones(Screen, i, block.Values, index - block.First, block.End - block.First);
            inputs.Add(block.Values.SnapshotOf(new(Aps[i], sequence, timeS), _layouts[i], index - block.First));
        }

        Screen?.Report();
        return inputs;
    }

    private static NumericArray OnlyFitting(ArrayFile file, Func<NumericArray, string[]> axesOf)
    {
        IReadOnlyList<Variable> all = file.List();
        NumericArray[] arrays = [.. all.OfType<NumericArray>()];
        NumericArray[] fitting = [.. arrays.Where(array => arrays.Length == 1
            || (array.Count > 1 && AxisMap.Fits(array, axesOf(array).Length) && (array.IsComplex || (!array.IsVector && axesOf(array).Contains(AxisMap.RealImaginary)))))];
        return fitting is [var only] ? only
            : all is [var other] ? file.Find(other.Name)
            : throw new InputException(file.Path, fitting.Length == 0 ? "no complex array fits the axes" : $"{fitting.Length} arrays fit the axes, such as '{fitting[0].Name}' and '{fitting[1].Name}'", "Name the channel with source.variable; dmimo inspect lists the arrays.");
    }

    private (long, long, ChannelBlock) ReadBlock(long first)
    {
        int axis = _axes.IndexOf(Axis.Time), count = (int)Math.Min(_blockLength, Length - first);
        return (first, first + count, new(_plan.Settings, _axes, _tones, _transform, _array.Read(axis, first, count), _imaginary?.Read(axis, first, count)));
    }

    private double[]? Along(NumericArray? vector, long length, string noun) => vector is null || vector.Count == length
        ? vector?.ReadVector()
        : throw new InputException(vector.Place, $"it has {vector.ShapeText} values, but there are {length} {noun}", _axes.OrderCure);

    private void CheckShape(bool isCalibration)
    {
        ArrayFileSettings settings = _plan.Settings;
        long ports = _axes.Length(Axis.Port), tones = _axes.Length(Axis.Tone) * _axes.Length(Axis.Delay);
        InputException Wrong(string problem) => new(Place, problem, _axes.OrderCure);
        if (_array.Count == 0)
            throw new InputException(Place, "the array is empty", "Name one that holds the data.");
        if (!_array.IsComplex && _imaginary is null && !_axes.Has(AxisMap.RealImaginary))
            throw new InputException(Place, $"the array is real ({_array.Description}), and a channel needs its phases", "Name its re_im axis, or add imaginary_variable.");
        if (_imaginary is not null && (_imaginary.IsComplex || !_imaginary.Shape.SequenceEqual(_array.Shape) || _axes.Has(AxisMap.RealImaginary)))
            throw new InputException(_imaginary.Place, $"these {_imaginary.ShapeText} values are not the imaginary parts of {_array.ShapeText} real ones", "Name two real arrays of one shape, without a re_im axis.");
        if (Aps.FirstOrDefault(ap => ap.Array!.PortCount != ports && (_axes.Has(Axis.Port) || !isCalibration)) is { } odd)
            throw Wrong($"there are {ports} ports, but {odd.Array!.Origin} has {odd.Array.PortCount}");
        if (Aps.FirstOrDefault(ap => _axes.Has(Axis.Ap) && ap.Channel >= _axes.Length(Axis.Ap)) is { } beyond)
            throw Wrong($"AP '{beyond.Id}' is on channel {beyond.Channel}, but the ap axis counts from 0 to {_axes.Length(Axis.Ap) - 1}");
        if (!isCalibration && Aps.GroupBy(ap => _axes.Has(Axis.Ap) ? ap.Channel : 0).FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var first, var second, ..])
            throw new InputException(Place, $"APs '{first.Id}' and '{second.Id}' would both read the same data", "Give each its own channel, and name an ap axis or put {ap} or {channel} in files or variable.");
        if ((settings.FrequenciesHz?.Count ?? settings.Tones) is { } expected && expected != tones)
            throw Wrong($"there are {tones} tones, but the profile has {expected}");
        if (settings.Select.FirstOrDefault(choice => _axes.Has(Axis.Plain(choice.Key)) ? choice.Value >= _axes.Length(Axis.Plain(choice.Key)) : choice.Value > 0 && !isCalibration) is { Key: not null } chosen)
            throw Wrong($"the axis '{chosen.Key}' has no index {chosen.Value}");
        FileLimits.Check(Place, tones, FileLimits.Tones, "tones");
        FileLimits.Check(Place, (double)tones * Aps.Max(ap => ap.Array!.PortCount), FileLimits.SnapshotValues, "values in a snapshot");
    }

    private void ScreenTones(ToneScreen screen, int apIndex, ChannelBlock block, long from, long end)
    {
        AccessPoint ap = Aps[apIndex];
        screen.Add(ap, Enumerable.Range((int)from, (int)(end - from))
            .Where(index => !block.IsAbsent(ap, index))
            .Select(index => block.SnapshotOf(new(ap, 0, 0), _layouts[apIndex], index)));
    }
}
