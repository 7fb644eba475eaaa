using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using DMimo.Reporting.Plots;

namespace DMimo.Tests.View.Plots;

public partial class PlotTests
{
    [Fact]
    public void Any_text_and_any_numbers_give_well_formed_svg()
    {
        Gen<double> number = Gen.OneOf(Gen.Double[-10, 10], Gen.OneOfConst(0, 1e-300, 1e300, -1e300, 1.7e9, double.NaN, double.PositiveInfinity));
        Gen<string> text = Gen.OneOf(Gen.String[0, 40], Gen.Const("</text><b>&\"\0\ud800"));
        Gen.Select(text, number.Array[4], number.Array[4], Gen.Bool, Gen.Bool).Sample(
            (name, x, y, isLog, isEqual) =>
            {
                var axis = new Axis(name) { IsLog = isLog };
                Plot plot = new Plot(name, axis, axis) { Note = name, IsEqualAspect = isEqual }.Add(
                    new HeatMap(new[,] { { x[0], x[1] }, { y[0], y[1] } }, 1, 2, 1, 2, axis) { HasContours = true },
                    new Series(x, y) { Name = name, Marker = Marker.Circle },
                    new Scatter(x, y, x, axis),
                    new Bars(x, y, y),
                    new Label(x[0], y[0], name),
                    new Arrow(x[1], y[1], x[2], y[2]),
                    new Ellipse(x[0], y[0], x[1], x[2], x[3]));
                XElement svg = XElement.Parse(new Figure(plot, new("", axis, axis)) { Title = name, Note = name }.ToSvg());
                Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "b");
                Assert.All(svg.Descendants().Attributes("d"), path => Assert.DoesNotMatch(@"NaN|Infinity|\d{9}", path.Value));
            },
            seed: "0000000000aa", iter: 300, threads: 1);
    }

    [Theory]
    [InlineData(0, 1, false, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-0.31, 0.11, false, "−0.3 −0.2 −0.1 0 0.1")]
    [InlineData(0.001, 10, true, "0.001 0.01 0.1 1 10")]
    [InlineData(0.015, 0.3, true, "0.02 0.05 0.1 0.2")]
    [InlineData(2, 4, true, "2 2.5 3 3.5 4")]
    public void Ticks_are_round(double min, double max, bool isLog, string expected)
    {
        var scale = new Scale(new("") { Min = min, Max = max, IsLog = isLog });
        scale.Settle(0);
        Assert.Equal(expected, string.Join(' ', scale.Ticks(6).Select(scale.TextOf)));
    }

    [Fact]
    public void The_contour_of_a_cone_is_a_circle()
    {
        double[,] cone = new double[40, 40];
        for (int i = 0; i < cone.Length; i++)
            cone[i / 40, i % 40] = double.Hypot(i % 40 + 0.5 - 17, i / 40 + 0.5 - 22);
        List<double> points = Contour.Segments(cone, new(0, 0, 40, 40), 10);

        Assert.All(points.Chunk(2), point => Assert.Equal(10, double.Hypot(point[0] - 17, point[1] - 22), 0.02));
        Assert.Equal(Math.Tau * 10, points.Chunk(4).Sum(piece => double.Hypot(piece[2] - piece[0], piece[3] - piece[1])), 0.2);
    }

    [Fact]
    public void An_ellipse_on_equal_axes_lies_where_the_gaussian_holds_95_percent()
    {
        Plot plot = new Plot("", new("x") { Min = -10, Max = 10 }, new("y") { Min = -5, Max = 5 }) { IsEqualAspect = true }
            .Add(new Series([0, 1], [0, 1]) { Colour = Palette.Green }, new Ellipse(1, -1, 4, 1, 1) { Colour = Palette.Orange });
        XElement svg = XElement.Parse(new Figure(plot).ToSvg());
        double[][] PointsOf(string colour) => [.. Point().Matches((string)svg.Descendants().Single(element => (string)element.Attribute("stroke") == colour).Attribute("d"))
            .Select(match => match.Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture)).ToArray())];
        double[][] unit = PointsOf(Palette.Green);
        double pixels = unit[1][0] - unit[0][0];

        Assert.Equal(pixels, unit[0][1] - unit[1][1], 0.11);
        Assert.All(PointsOf(Palette.Orange), point =>
        {
            (double x, double y) = ((point[0] - unit[0][0]) / pixels - 1, (unit[0][1] - point[1]) / pixels + 1);
            Assert.Equal(0.95, 1 - Math.Exp(-(x * x - 2 * x * y + 4 * y * y) / 3 / 2), 0.003);
        });
    }

    [GeneratedRegex(@"[ML](-?[\d.]+) (-?[\d.]+)")]
    private static partial Regex Point();
}
