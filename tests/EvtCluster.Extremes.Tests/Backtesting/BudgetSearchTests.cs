using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;

namespace EvtCluster.Extremes.Tests;

public sealed class BudgetSearchTests
{
    /// <summary>On a steep curve, a step of the search can be lost in the budget's rounding.</summary>
    [Fact]
    public void No_budget_is_tried_twice_and_the_one_found_covers()
    {
        var random = new SeededRandom(1);
        for (var curve = 0; curve < 2000; curve++)
        {
            var (power, needed) = (Math.Exp(random.NextNormal()), 1000 * Math.Exp(random.NextNormal()));
            var exact = needed / 2 * Math.Exp(0.05 * random.NextNormal());
            List<double> tried = [];

            var found = BudgetSearch.Smallest(Train, nominal: 0, target: needed, limit: double.PositiveInfinity);

            Assert.Distinct(tried);
            Assert.InRange(found!.Delta, exact, 1.25 * exact);

            StressCell Train(double delta)
            {
                tried.Add(delta);
                return new StressCell
                {
                    Adversary = Adversary.MaxStable,
                    Level = 0.95,
                    Delta = delta,
                    Value = needed * Math.Pow(delta / exact, power),
                };
            }
        }
    }
}
