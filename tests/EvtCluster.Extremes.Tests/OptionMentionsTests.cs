namespace EvtCluster.Extremes.Tests;

public sealed class OptionMentionsTests
{
    private const string Message = "Lower `threshold-quantile`, or use `model=garch-pot`.";

    [Fact]
    public void Each_edge_words_an_option_in_its_own_terms()
    {
        Assert.Equal("threshold-quantile", new InputException(Message).Parameter);
        Assert.Equal("Lower --threshold-quantile, or use --model garch-pot.", OptionMentions.AsFlags(Message));
        Assert.Equal("Lower `thresholdQuantile`, or use `model=garch-pot`.", OptionMentions.AsParameters(Message));
        Assert.Equal("Lower “threshold quantile”, or use “model: garch-pot”.", OptionMentions.AsLabels(Message));
    }

    [Fact]
    public void A_command_words_the_refusal_of_a_cluster_as_its_own() =>
        Assert.Equal(OptionMentions.AsFlags(Message), OptionMentions.AsFlags(OptionMentions.AsParameters(Message)));

    [Fact]
    public void A_name_from_a_users_file_is_no_option()
    {
        const string Quoting = "There is no column '`price`'.";

        Assert.Null(new InputException(Quoting).Parameter);
        Assert.Equal(Quoting, OptionMentions.AsFlags(Quoting));
    }
}
