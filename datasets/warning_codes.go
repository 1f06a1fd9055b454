package datasets

import "github.com/fitq/fitq/internal/warn"

// The codes of warnings about reading data.
const (
	WarnAssumed           = warn.Assumed           // the reading rests on a guess that an option would settle
	WarnCutShort          = warn.CutShort          // a capture ends in the middle of a packet
	WarnDroppedPackets    = warn.DroppedPackets    // a capture records that it missed packets
	WarnLongGap           = warn.LongGap           // one gap is longer than all the others together
	WarnMissingIntervals  = warn.MissingIntervals  // counters say nothing of some of their time
	WarnNegativeDurations = warn.NegativeDurations // in some rows the end is before the start
	WarnOffload           = warn.Offload           // frames are too large to have been on the wire
	WarnRaggedRows        = warn.RaggedRows        // some rows have more cells than the table has columns
	WarnSkippedRows       = warn.SkippedRows       // some rows were left out
	WarnUnordered         = warn.Unordered         // the timestamps went backwards, and were sorted
)

// The codes of warnings about what the data are like.
const (
	WarnCensored         = warn.Censored         // some values seem to have been cut short, or are known only by bounds
	WarnDependence       = warn.Dependence       // values depend on their neighbours, and the model loses that
	WarnHeavyTail        = warn.HeavyTail        // a mean or a variance is infinite
	WarnMixedPopulations = warn.MixedPopulations // parts of the data follow different laws
	WarnNotPoisson       = warn.NotPoisson       // arrivals within a step are not those of a Poisson process
	WarnOutliers         = warn.Outliers         // a few values lie far from the rest
	WarnOverdispersed    = warn.Overdispersed    // counts vary more than the model's would
	WarnRounded          = warn.Rounded          // values were rounded, coarsely enough to matter
	WarnSeveralModes     = warn.SeveralModes     // the data have more than one peak
	WarnSorted           = warn.Sorted           // the values are sorted, so their order shows nothing
	WarnTrend            = warn.Trend            // the values rise or fall over time
	WarnUnknownShape     = warn.UnknownShape     // the bins do not give the data's shape
)

// The codes of warnings about models.
const (
	WarnAtom          = warn.Atom          // there are more zeros than the family explains
	WarnEstimated     = warn.Estimated     // a law was estimated from draws, for want of a formula
	WarnIndependent   = warn.Independent   // gaps and sizes are drawn apart from each other
	WarnMeanDiffers   = warn.MeanDiffers   // the model's mean is not the one that the histogram records
	WarnMerged        = warn.Merged        // a long series of counters was merged to fit a model file
	WarnMissingShift  = warn.MissingShift  // a family would fit better if it did not start at 0
	WarnNoAdequateFit = warn.NoAdequateFit // no family describes the data well enough
	WarnNoSizes       = warn.NoSizes       // the trace or the model has no sizes
	WarnOpenBin       = warn.OpenBin       // the shape of a bin with no upper end was assumed
	WarnPoorFidelity  = warn.PoorFidelity  // the model does not load a link as its trace does
	WarnRate          = warn.Rate          // the model's mean rate is not the trace's
	WarnShift         = warn.Shift         // an estimated shift is not to be relied on
	WarnTruncated     = warn.Truncated     // the model was cut off at 0, or the data were truncated
	WarnUnobserved    = warn.Unobserved    // part of the period was never observed
	WarnUntested      = warn.Untested      // there are too few values to test the chosen fit
	WarnWholeTrace    = warn.WholeTrace    // the model holds the trace itself
)

// The codes of warnings about writing traces and exports.
const (
	WarnGapsOnly = warn.GapsOnly // only the gaps of a traffic model were exported
	WarnNegative = warn.Negative // the model gives values below 0, which the target cannot use
	WarnPadded   = warn.Padded   // frames too small for their headers were enlarged
	WarnRange    = warn.Range    // values are beyond what the target can hold
	WarnTable    = warn.Table    // the law was written as an approximate table
	WarnUnit     = warn.Unit     // the values are in a unit that the target may not expect
)

// The codes of warnings about simulation and studies.
const (
	WarnConstant       = warn.Constant       // a number took the place of a model
	WarnNoAlternatives = warn.NoAlternatives // no input has other families to try
	WarnNoFormula      = warn.NoFormula      // theory has no formula for a figure, which a simulation can give
	WarnNoSolution     = warn.NoSolution     // no value in the range meets the target
	WarnOverloaded     = warn.Overloaded     // only its losses keep a queue in bounds
	WarnPrecision      = warn.Precision      // the precision that was asked for was not reached
	WarnScaledBursts   = warn.ScaledBursts   // bursts were made faster, where more users may have been meant
	WarnShortRun       = warn.ShortRun       // the run is too short for its figures to be trusted
	WarnUnknownError   = warn.UnknownError   // an input's sampling error is unknown, and was left out
	WarnUnpooled       = warn.Unpooled       // replications from a journal of format 1 have no histograms to merge
	WarnUnreached      = warn.Unreached      // no source reaches a station
	WarnUnseen         = warn.Unseen         // a target turns on bursts that neither the data nor the runs have shown
	WarnUnserved       = warn.Unserved       // many were left waiting at the end, and the mean wait omits them
	WarnUnstable       = warn.Unstable       // a queue grows without bound
	WarnUnused         = warn.Unused         // a setting has no effect
	WarnZeroMetric     = warn.ZeroMetric     // the metric is 0, so no change in it can be a share
)
