using System.Runtime.InteropServices;
using Google.Protobuf;

namespace FabricRag.Embedder.MiniLM.Onnx;

/// <summary>Finds the constants of a model file. Parsing the file as one message would copy all 90 MB of them.</summary>
internal sealed class OnnxFile : IDisposable
{
    private readonly Dictionary<string, Field> _constants = [];
    private readonly FileStream _file;

    public OnnxFile(string path)
    {
        _file = File.OpenRead(path);
        var graph = FieldsOf(new(0, 0, (int)_file.Length)).Single(field => field.Number == OnnxModel.GraphFieldNumber);
        var parts = FieldsOf(graph).ToLookup(field => field.Number);
        Nodes = [.. parts[OnnxGraph.NodesFieldNumber].Select(node => OnnxNode.Parser.ParseFrom(Read<byte>(node)))];
        foreach (var constant in parts[OnnxGraph.ConstantsFieldNumber].Select(FieldsOf))
        {
            var name = constant.Single(field => field.Number == OnnxTensor.NameFieldNumber);
            var data = constant.Single(field => field.Number == OnnxTensor.DataFieldNumber);
            _constants[System.Text.Encoding.UTF8.GetString(Read<byte>(name))] = data;
        }
    }

    public IReadOnlyList<OnnxNode> Nodes { get; }

    public float[] ReadFloats(string constant) => Read<float>(_constants[constant]);

    public MappedTensor Map(string constant) => new(_file, _constants[constant].Offset, _constants[constant].Length);

    public void Dispose() => _file.Dispose();

    private unsafe T[] Read<T>(Field field)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(field.Length / sizeof(T));
        _file.Position = field.Offset;
        _file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    /// <summary>Where a message has its strings, bytes and messages.</summary>
    private List<Field> FieldsOf(Field message)
    {
        const int LongestHead = 16;
        List<Field> fields = [];
        var end = message.Offset + message.Length;
        for (var position = message.Offset; position < end;)
        {
            using var head = new CodedInputStream(Read<byte>(new(0, position, (int)Math.Min(LongestHead, end - position))));
            var tag = head.ReadTag();
            if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited)
            {
                var length = head.ReadLength();
                fields.Add(new(WireFormat.GetTagFieldNumber(tag), position + head.Position, length));
                position += length;
            }
            else
            {
                head.SkipLastField();
            }

            position += head.Position;
        }

        return fields;
    }

    private sealed record Field(int Number, long Offset, int Length);
}
