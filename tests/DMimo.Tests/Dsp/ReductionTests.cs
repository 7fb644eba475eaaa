using DMimo.Plugins.Sage;

namespace DMimo.Tests.Dsp;

public sealed class ReductionTests
{
    [Fact]
    public void The_largest_value_is_found_at_any_place_of_any_length()
    {
        var random = new Random(1);
        for (int length = 1; length < 70; length++)
        {
            float[] values = [.. Enumerable.Range(0, length).Select(_ => random.NextSingle() - 0.5f)], sizes = [.. values.Select(Math.Abs)];

            Assert.Equal(sizes.Max(), Reductions.LargestMagnitude(values));
            Assert.Equal(Array.IndexOf(sizes, sizes.Max()), Reductions.IndexOfLargest(sizes));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(36)]
    public void A_NaN_outranks_infinity(int place)
    {
        float[] values = [.. Enumerable.Repeat(float.NegativeInfinity, 37)];
        values[place] = float.NaN;

        Assert.True(float.IsNaN(Reductions.LargestMagnitude(values)));
    }
}
