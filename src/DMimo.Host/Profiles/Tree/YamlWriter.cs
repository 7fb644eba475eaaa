using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DMimo.Host;

internal static class YamlWriter
{
    /// <summary>Writes a tree, with short values on one line.</summary>
    public static void Write(TextWriter writer, Mapping root, Func<Scalar, string?> textOf)
    {
        var emitter = new Emitter(writer, new EmitterSettings().WithBestWidth(160).WithIndentedSequences());
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, root, textOf, isInline: false);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
    }

    private static void Emit(Emitter emitter, Node node, Func<Scalar, string?> textOf, bool isInline)
    {
        switch (node)
        {
            case Scalar scalar:
                string? text = textOf(scalar);
                ScalarStyle style = text is "" or "~" or "null" or "Null" or "NULL" ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
                emitter.Emit(new YamlDotNet.Core.Events.Scalar(default, default, text ?? "null", style, isPlainImplicit: true, isQuotedImplicit: true));
                break;
            case Sequence sequence:
                emitter.Emit(new SequenceStart(default, default, isImplicit: true, isInline || sequence.Items.All(item => item is not Mapping) ? SequenceStyle.Flow : SequenceStyle.Block));
                foreach (Node item in sequence.Items)
                    Emit(emitter, item, textOf, isInline: true);
                emitter.Emit(new SequenceEnd());
                break;
            case Mapping mapping:
                emitter.Emit(new MappingStart(default, default, isImplicit: true, isInline ? MappingStyle.Flow : MappingStyle.Block));
                foreach (Entry entry in mapping.Entries)
                {
                    emitter.Emit(new YamlDotNet.Core.Events.Scalar(entry.Key));
                    Emit(emitter, entry.Value, textOf, isInline);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
