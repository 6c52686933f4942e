// Package papers redraws the results of five papers on queues and tests what
// they claim.
//
// Every figure comes from a model file under models, run or solved as a user
// would. What the papers print is kept apart, under printed.
package papers
