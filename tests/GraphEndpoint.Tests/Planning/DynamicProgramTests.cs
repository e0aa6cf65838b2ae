using GraphEndpoint.Planning;
using GraphEndpoint.Planning.JoinOrdering;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class DynamicProgramTests(PlanningData data) : IClassFixture<PlanningData>
{
    [Fact]
    public void Finds_the_optimum_of_its_model()
    {
        var random = new Random(5);
        var improved = 0;
        var hashed = 0;
        for (var round = 0; round < 150; round++)
        {
            var pattern = string.Join(' ', RandomParts(random));
            var model = ModelOf(pattern, hasInput: round % 3 == 1, isLimited: round % 5 == 2);
            var greedy = GreedySearch.Run(model);

            var found = new DynamicProgram(model, greedy, int.MaxValue, default).Run();

            var optimum = EveryOrder(model).Where(order => order.Subset.Set == model.Problem.All).Min(order => order.Cost);
            Assert.True(Math.Abs(found.Cost - optimum) <= 1e-9 * optimum, $"{found.Cost} instead of {optimum}: {pattern}");
            improved += found.Cost < greedy.Cost ? 1 : 0;
            hashed += found.Move == JoinMove.HashJoin ? 1 : 0;
        }

        Assert.InRange(improved, 10, 150);
        Assert.InRange(hashed, 2, 150);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("dp")]
    public void A_plan_does_not_depend_on_the_order_or_grouping_of_the_text(string planner)
    {
        var random = new Random(6);
        var kind = OptionValues.ParsePlanner(planner);
        for (var round = 0; round < 100; round++)
        {
            var parts = RandomParts(random).ToArray();
            var expected = data.Outline($"SELECT * {{ {string.Join(' ', parts)} }}", kind);
            random.Shuffle(parts);
            var grouped = parts.Select(part => part.StartsWith('?') && random.Next(2) == 0 ? $"{{ {part} }}" : part);

            Assert.Equal(Steps(expected), Steps(data.Outline($"SELECT * {{ {string.Join(' ', grouped)} }}", kind)));
        }

        // The variables of a hash join are listed in the order of the text.
        static string Steps(string outline) => System.Text.RegularExpressions.Regex.Replace(outline, @"hash-join on[^\[]*", "hash-join ");
    }

    [Fact]
    public void A_narrow_beam_still_gives_a_whole_order_no_worse_than_the_known_one()
    {
        var model = ModelOf(string.Concat(Enumerable.Range(0, 30).Select(n => $"?v{n / 3} :next ?v{n + 1} . ")), false, false);
        var greedy = GreedySearch.Run(model);

        var found = new DynamicProgram(model, greedy, beam: 2, default).Run();

        Assert.Equal(model.Problem.All, found.Subset.Set);
        Assert.InRange(found.Cost, 0, greedy.Cost);
    }

    private static List<string> RandomParts(Random random)
    {
        string[] links = [":next", ":next", ":some", ":rare"];
        string[] leaves = [":colour :c1", ":size ?size", "a :Node", ":group :g1500", ":tag ?tag", ":label ?label"];
        string[] extras =
        [
            "FILTER(?size < 50)", "FILTER REGEX(?label, '7$')", "VALUES ?v1 { :n1 :n2 }", "FILTER(?v0 != ?v1)",
            "{ ?v0 :some ?u } UNION { ?v0 :rare ?u }", "{ SELECT ?v1 (COUNT(*) AS ?n) { ?w :next ?v1 } GROUP BY ?v1 }",
        ];
        var size = random.Next(1, 3);
        var parts = Enumerable.Range(1, size).Select(node => Link(node, random.Next(node))).ToList();
        parts.AddRange(Enumerable.Range(0, random.Next(1, 3)).Select(_ => random.Next(4) == 0
            ? Link(0, size)
            : $"?v{random.Next(size + 1)} {leaves[random.Next(leaves.Length)]} ."));
        parts.Add(extras[random.Next(extras.Length)]);
        return parts;

        string Link(int one, int other) => random.Next(2) == 0
            ? $"?v{one} {links[random.Next(links.Length)]} ?v{other} ."
            : $"?v{other} {links[random.Next(links.Length)]} ?v{one} .";
    }

    /// <summary>Every order of every subset that the model allows, with nothing pruned.</summary>
    private static List<JoinOrder> EveryOrder(JoinModel model)
    {
        List<JoinOrder> orders = [.. new[] { model.Problem.Root, 0UL }.Distinct().Select(model.Start)];
        var finished = new Dictionary<Subset, List<JoinOrder>>(ReferenceEqualityComparer.Instance);
        for (var next = 0; next < orders.Count; next++)
        {
            var order = orders[next];
            foreach (var unit in new Bits(model.NextUnits(order.Subset, allowsTinyProducts: true)))
            {
                model.Extend(order, unit, orders);
            }

            if (order.Subset.Set == model.Problem.All)
            {
                continue;
            }

            foreach (var (subset, others) in finished)
            {
                if (model.CanHashJoin(order.Subset, subset))
                {
                    orders.AddRange(others.Select(other => model.HashJoin(order, other)));
                }

                if (model.CanHashJoin(subset, order.Subset))
                {
                    orders.AddRange(others.Select(other => model.HashJoin(other, order)));
                }
            }

            finished.TryAdd(order.Subset, []);
            finished[order.Subset].Add(order);
        }

        return orders;
    }

    private JoinModel ModelOf(string pattern, bool hasInput, bool isLimited)
    {
        var query = TestDatabase.Parse($"SELECT * {{ {pattern} }}");
        var view = data.View();
        var planner = Planner.Sketch(view, new(view, default), query.VariableCount, default);
        var body = query.Body is Project project ? project.Input : query.Body;
        var work = new JoinWork();
        work.Conditions.AddRange(body is Filter filter ? filter.Conditions : []);
        work.Add(body is Filter { Input: var input } ? input : body);
        var pipeline = Pipeline.Start([], default);
        if (hasInput)
        {
            var key = body.Possible[0];
            pipeline = pipeline.BranchPerBatch();
            pipeline.Bind([key], [key]);
            pipeline.Estimate = Cardinality.One.Times(50_000).With(key, 20_000);
        }

        pipeline.Outlook = isLimited ? Outlook.AtMost(10) : Outlook.All;
        var problem = JoinProblem.Of(work, pipeline, planner)!;
        var operands = new OperandCosts(problem, pipeline, planner);
        operands.Refine();
        return new(problem, operands);
    }
}
