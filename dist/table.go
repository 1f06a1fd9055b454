package dist

// Families is the table of this package's families. Shifting and scaling are operators, not a row: see [Affine].
func Families() []Family {
	return []Family{
		exponentialFamily(),
		gammaFamily(),
		erlangFamily(),
		weibullFamily(),
		lognormalFamily(),
		logLogisticFamily(),
		inverseGammaFamily(),
		inverseGaussianFamily(),
		pearson6Family(),
		burrFamily(),
		paretoFamily(),
		lomaxFamily(),
		generalizedParetoFamily(),

		uniformFamily(),
		triangularFamily(),
		pertFamily(),
		betaFamily(),
		johnsonSBFamily(),

		normalFamily(),
		logisticFamily(),
		gumbelFamily(),
		laplaceFamily(),
		johnsonSUFamily(),

		bernoulliFamily(),
		binomialFamily(),
		poissonFamily(),
		geometricFamily(),
		negativeBinomialFamily(),
		discreteUniformFamily(),
		zipfFamily(),

		constantFamily(),
		discreteFamily(),
		sequenceFamily(),
		packetMixFamily(),

		hyperexponentialFamily(),
		hyperErlangFamily(),
		mixtureFamily(),
		truncatedFamily(),
	}
}
