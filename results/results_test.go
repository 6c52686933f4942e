package results

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/model"
)

func TestAFigureHasTheDigitsThatItsIntervalSupports(t *testing.T) {
	for want, c := range map[string][2]float64{
		"2.158 ± 0.012":       {2.158468, 0.01192},
		"12350 ± 680":         {12345.6, 678},
		"1.00 ± 0.10":         {1.0004, 0.0999},
		"0.000 ± 0.020":       {-0.0001, 0.02},
		"3.21e-7 ± 0.15e-7":   {3.214e-7, 1.49e-8},
		"1.2346e9 ± 0.0020e9": {1.23456e9, 2e6},
		"0.333333":            {1.0 / 3, 0},
		"7":                   {7, math.NaN()},
		"-":                   {math.NaN(), math.NaN()},
	} {
		assert.Equal(t, want, Estimate{Mean: c[0], Low: c[0] - c[1], High: c[0] + c[1]}.String())
	}
	assert.Equal(t, "< 0.0003", Figure{Unseen: true, Estimate: Estimate{High: 3e-4}}.String())
}

func named(class, value string) *Results {
	loss := NewFigure(class, "loss", 0)
	loss.Estimate, loss.Theory, loss.TheoryKind = Estimate{Mean: 0.25, Low: 0.125, High: 0.375}, 0.2, Exact
	return &Results{Method: Simulation, Keys: []string{"name"}, Points: []Point{
		{Values: []string{value}, Model: &model.Model{}, Figures: []Figure{loss, NewFigure(All, "wait", 3)}},
	}}
}

func TestCSVLeavesEmptyWhatDoesNotApply(t *testing.T) {
	var out strings.Builder
	require.NoError(t, named("a", "-1").WriteCSV(&out))
	assert.Equal(t, "name,class,metric,k,mean,low,high,theory,theory_kind\n-1,a,loss,,0.25,0.125,0.375,0.2,exact\n-1,all,wait,3,,,,,\n", out.String())
}

func TestNamesStayTextInASpreadsheetAndWholeInJSON(t *testing.T) {
	for _, name := range []string{"=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\t=A1", `="a",b`} {
		var sheet, object strings.Builder
		require.NoError(t, named(name, name).WriteCSV(&sheet))
		rows, err := csv.NewReader(strings.NewReader(sheet.String())).ReadAll()
		require.NoError(t, err)
		assert.Equal(t, []string{"'" + name, "'" + name}, rows[1][:2])

		var read struct {
			Points []struct{ Results []struct{ Class string } }
		}
		require.NoError(t, named(name, name).WriteJSON(&object))
		require.NoError(t, json.Unmarshal([]byte(object.String()), &read))
		assert.Equal(t, name, read.Points[0].Results[0].Class)
	}
}
