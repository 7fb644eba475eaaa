namespace DMimo.Testing;

/// <summary>A rule that the host relies on. A later version may add more.</summary>
public enum ConformanceCheck
{
    /// <summary>On ordinary input nothing is thrown, and results are finite and belong to the AP and step that was asked for.</summary>
    Results,

    /// <summary>After a cancellation every call returns or throws <see cref="OperationCanceledException"/>, a source stops, and a sink still completes.</summary>
    Cancellation,

    /// <summary>A stage can be disposed of at any point and twice, and that closes the files and sockets that it holds.</summary>
    Disposal,

    /// <summary>The same input gives the same results and files, in whichever order the APs' lanes are called.</summary>
    Determinism,

    /// <summary>A snapshot of zeros, or no paths, reports, proxies or tracks, is no error. A source refuses an empty recording with an <see cref="InputException"/>, or delivers no data.</summary>
    EmptyInput,

    /// <summary>NaN in one step's input is no error, and reaches neither that step's results nor later ones. A calibrator may leave it where it is.</summary>
    NanInput,

    /// <summary>A stage keeps no snapshot after its call, and does not change what it returned while the host may still be using it.</summary>
    BuffersNotKept,
}
