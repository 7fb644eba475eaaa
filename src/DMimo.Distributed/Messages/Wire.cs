using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace DMimo.Distributed;

/// <summary>Writes numbers bit for bit in little-endian order, which is that of every processor that .NET is released for.</summary>
internal sealed class WireWriter
{
    private readonly ArrayBufferWriter<byte> _buffer = new(1024);

    public ReadOnlyMemory<byte> Written => _buffer.WrittenMemory;

    public WireWriter Put<T>(T number)
        where T : unmanaged
    {
        MemoryMarshal.Write(_buffer.GetSpan(Unsafe.SizeOf<T>()), in number);
        _buffer.Advance(Unsafe.SizeOf<T>());
        return this;
    }

    public WireWriter Numbers<T>(ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        Put(numbers.Length)._buffer.Write(MemoryMarshal.AsBytes(numbers));
        return this;
    }

    public WireWriter Text(string text) => Numbers<byte>(Encoding.UTF8.GetBytes(text));

    public WireWriter Time(DateTimeOffset time) => Put((time - DateTimeOffset.UnixEpoch).Ticks);

    public WireWriter List<T>(IReadOnlyList<T> items, Action<WireWriter, T> write)
    {
        Put(items.Count);
        for (int i = 0; i < items.Count; i++)
            write(this, items[i]);
        return this;
    }
}

/// <summary>Reads what <see cref="WireWriter"/> wrote. Anything else gives an <see cref="InvalidDataException"/>.</summary>
internal ref struct WireReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public delegate T ItemReader<out T>(ref WireReader reader);

    public readonly bool IsAtEnd => _rest.IsEmpty;

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static void Require(bool isValid, string problem)
    {
        if (!isValid)
            throw new InvalidDataException(problem);
    }

    public T Get<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public bool Flag() => Get<byte>() != 0;

    /// <summary>The number of a step, or a count of them.</summary>
    public long Ordinal() => Get<long>() is >= -(1L << 60) and <= 1L << 60 and var ordinal ? ordinal : throw new InvalidDataException("a step's number is out of range");

    public double Finite() => Get<double>() is var number && double.IsFinite(number) ? number : throw new InvalidDataException("a number is not finite");

    public T[] Numbers<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Take((long)Get<int>() * Unsafe.SizeOf<T>())).ToArray();

    /// <summary>Text that is safe to print, since another machine wrote it.</summary>
    public string Text() => Printable(Name());

    public string Name() => Encoding.UTF8.GetString(Take(Get<int>()));

    public DateTimeOffset Time() => Get<long>() is >= 0 and < 1L << 60 and var ticks ? DateTimeOffset.UnixEpoch.AddTicks(ticks) : throw new InvalidDataException("a time is out of range");

    public T[] List<T>(ItemReader<T> read)
    {
        int count = Get<int>();
        Require(count >= 0 && count <= _rest.Length / sizeof(int), "it is cut short");
        var items = new T[count];
        for (int i = 0; i < count; i++)
            items[i] = read(ref this);
        return items;
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        Require(length >= 0 && length <= _rest.Length, "it is cut short");
        ReadOnlySpan<byte> taken = _rest[..(int)length];
        _rest = _rest[(int)length..];
        return taken;
    }
}
