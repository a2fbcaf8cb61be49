package literal

import (
	"regexp"
	"time"
)

// ZonePattern matches the time zone of a time stamp, and has no groups. It is an offset, which a
// name may follow, or an abbreviation such as CET, or a place such as Europe/Paris.
const ZonePattern = `(?:(?:GMT|UTC?) ?[-+−]\d\d?(?::?\d\d)?|[-+−]\d\d(?::?\d\d)?|Z)` +
	`(?: [A-Z]{3,5}| \([\pL .]+\)| ?\[[\w/+-]+\])?|` +
	`UTC?|MSK|MES?Z|[A-Z]{2,4}T|[A-Z][a-z]+/[A-Z][\w/+-]+`

// offsetPattern's groups are the sign, the hours and the minutes, which are empty for UTC itself.
var offsetPattern = regexp.MustCompile(
	`^(?:Z|(?:GMT|UTC?)? ?([-+−])(0?\d|1[0-4])(?::?([0-5]\d))?)(?:$|[ \[])`)

// zoneHours has the abbreviations that stand for one offset from UTC. North America's are as in
// RFC 5322, but for CST, which is China's as well. IST, BST and AST have several meanings too.
var zoneHours = map[string]float64{
	"": 0, "UT": 0, "UTC": 0, "GMT": 0, "Etc/UTC": 0,
	"WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3,
	"PKT": 5, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9,
	"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
	"AKST": -9, "AKDT": -8, "HST": -10,
}

// ZoneOffset returns how far a zone that matches [ZonePattern] is ahead of UTC, if that is known.
func ZoneOffset(zone string) (offset time.Duration, known bool) {
	if hours, ok := zoneHours[zone]; ok {
		return time.Duration(hours * float64(time.Hour)), true
	}
	m := offsetPattern.FindStringSubmatch(zone)
	if m == nil {
		return 0, false
	}
	offset = time.Duration(60*integer(m[2])+integer(m[3])) * time.Minute
	if m[1] != "+" {
		offset = -offset
	}
	return offset, true
}
