using Lucene.Net.Store;
using Microsoft.Win32.SafeHandles;

namespace FabricRag.Indexer.Embedded.Vectors;

/// <summary>Maps an index's files into memory, except those that can hold vectors.</summary>
/// <remarks>A mapped page stays in the process's working set, so merges and scattered reads would in time bring every vector into it.</remarks>
internal sealed class LeanDirectory(string path) : MMapDirectory(path, NoLockFactory.GetNoLockFactory())
{
    public override IndexInput OpenInput(string name, IOContext context)
    {
        if (!HoldsVectors(name))
        {
            return base.OpenInput(name, context);
        }

        var file = OpenHandle(name);
        return new Input(name, file, 0, RandomAccess.GetLength(file), context, owner: true);
    }

    public override IndexInputSlicer CreateSlicer(string name, IOContext context) => new Slicer(OpenHandle(name), context);

    // Doc values. A compound file has them among its parts, and is read through a slicer.
    private static bool HoldsVectors(string name) => name.EndsWith(".dvd", StringComparison.Ordinal);

    private SafeFileHandle OpenHandle(string name)
    {
        EnsureOpen();
        return File.OpenHandle(Path.Combine(Directory.FullName, name), share: FileShare.ReadWrite | FileShare.Delete);
    }

    private sealed class Slicer(SafeFileHandle file, IOContext context) : IndexInputSlicer
    {
        // A query opens each of its words' postings anew, and from a file each would cost a buffer and a read.
        private const int LongestInMemory = 256 * 1024;

        public override IndexInput OpenSlice(string sliceDescription, long offset, long length)
        {
            var input = new Input(sliceDescription, file, offset, length, context, owner: false);
            if (length > LongestInMemory)
            {
                return input;
            }

            var copy = new RAMFile();
            using (var output = new RAMOutputStream(copy))
            {
                output.CopyBytes(input, length);
            }

            return new RAMInputStream(sliceDescription, copy);
        }

        [Obsolete("Lucene uses it only for its 3.x format.")]
        public override IndexInput OpenFullSlice() => OpenSlice("whole", 0, RandomAccess.GetLength(file));

        protected override void Dispose(bool disposing) => file.Dispose();
    }

    private sealed class Input(string name, SafeFileHandle file, long start, long size, IOContext context, bool owner)
        : BufferedIndexInput(name, context.Context == IOContext.UsageContext.MERGE ? 65_536 : 4096)
    {
        private bool _owner = owner;

        public override long Length => size;

        public override object Clone()
        {
            var clone = (Input)base.Clone();
            clone._owner = false;
            return clone;
        }

        protected override void ReadInternal(byte[] b, int offset, int length)
        {
            var destination = b.AsSpan(offset, length);
            for (var position = Position; !destination.IsEmpty;)
            {
                var read = position + destination.Length <= size ? RandomAccess.Read(file, destination, start + position) : 0;
                position += read > 0 ? read : throw new EndOfStreamException($"A read went past the end of {this}.");
                destination = destination[read..];
            }
        }

        protected override void SeekInternal(long pos)
        {
            // Each read names its own position.
        }

        protected override void Dispose(bool disposing)
        {
            if (_owner)
            {
                file.Dispose();
            }
        }
    }
}
