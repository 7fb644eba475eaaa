namespace DMimo.Formats;

/// <summary>Finds and opens a user's files. Each fault is an <see cref="InputException"/> with its cure.</summary>
public static class InputFile
{
    /// <summary>Opens a user's file, which another program may hold open too, or says why that fails.</summary>
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder", "Name the file in it.");
        if (!File.Exists(path))
            throw new InputException(path, "there is no such file", "Check the path; a path in a profile is relative to the profile.");
        try
        {
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (stream.CanSeek)
                return stream;
            stream.Dispose();
            throw new InputException(path, "this is a pipe or a device, which cannot be read twice", "Save the data to a file first.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be read ({error.Message.TrimEnd('.')})", "Check its permissions.");
        }
    }

    /// <summary>The files of a recording's folder, in order of their names. <paramref name="expected"/> says what it should hold.</summary>
    public static string[] InFolder(string folder, string expected)
    {
        if (folder.Length == 0)
            throw new InputException("RECORDING", "no recording was named", $"Name the folder that holds {expected}.");
        if (!Directory.Exists(folder))
            throw new InputException(folder, File.Exists(folder) ? "this is a file, not a folder" : "there is no such folder", $"Name the folder that holds {expected}.");
        try
        {
            return [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, $"the folder cannot be read ({error.Message.TrimEnd('.')})", "Check its permissions.");
        }
    }
}
