package model

import "slices"

// policyKeys lists the built-in policies, with the settings that each uses.
// Admission is the same under all of them.
var policyKeys = map[string][]string{
	"round_robin":         {"quantum", "overhead", "weight", "priority", "insert", "servers"},
	"round_robin_timers":  {"quantum", "overhead", "weight"},
	"multi_quantum":       {"quantum", "overhead", "insert"},
	"fcfs":                {"overhead", "servers", "cycles"},
	"priority":            {"overhead", "priority", "servers", "cycles"},
	"preemptive_priority": {"priority", "servers"},
	"ps":                  {"weight", "servers"},
	"sjf":                 {"overhead", "servers"},
	"srpt":                {"servers"},
}

// customKeys are the settings that a user's own policy can see, or gets for free.
var customKeys = []string{"quantum", "overhead", "weight", "priority", "servers"}

// Uses reports whether the station's policy uses a setting: "quantum",
// "overhead", "weight", "priority", "insert", "servers" (above 1) or "cycles".
func (s Station) Uses(setting string) bool {
	keys, builtIn := policyKeys[s.Policy]
	if !builtIn {
		keys = customKeys
	}
	return slices.Contains(keys, setting)
}

// takesQuanta reports whether the policy is a built-in one that cannot run without a quantum.
func (s Station) takesQuanta() bool { return slices.Contains(policyKeys[s.Policy], "quantum") }
