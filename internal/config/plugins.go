package config

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/source"
)

// Shared holds the settings that apply to every file below a gramls.toml.
type Shared struct {
	Plugins  []*Plugin
	Switches []Switch          // sorted by name
	severity map[string]string // by code: one of severities
}

// A Plugin is a program that the settings name. It may not have been allowed.
type Plugin struct {
	Name, Doc string
	Command   []string
	Dir       string
	Timeout   time.Duration
	Span      source.Span // of its command setting
}

// A Switch turns an analyzer or a plugin on or off.
type Switch struct {
	Name string
	On   bool
}

const defaultTimeout = 10 * time.Second

var (
	rootKeys   = []string{"project", "plugin", "analyzers", "severity"}
	pluginKeys = []string{"name", "command", "doc", "timeout"}
	pluginName = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]*$`)
	// severities starts with the names of analysis.Severity's values, in order.
	severities = []string{"error", "warning", "info", "hint", "off"}
)

// Unlisted returns the settings of a grammar that no project lists. c may be nil.
func (c *Config) Unlisted() *Project {
	if c == nil {
		return &Project{}
	}
	return &Project{Shared: c.Shared}
}

// IsOff reports whether the settings switch off an analyzer or a plugin by name.
func (s Shared) IsOff(name string) bool {
	return slices.ContainsFunc(s.Switches, func(w Switch) bool { return w.Name == name && !w.On })
}

// Runs reports whether an analyzer, and all that it requires, is switched on.
func (s Shared) Runs(a *analysis.Analyzer) bool {
	return !s.IsOff(a.Name) && !slices.ContainsFunc(a.Requires, func(r *analysis.Analyzer) bool { return !s.Runs(r) })
}

// Grade gives a diagnostic the severity set for its code. It returns false if the code is off.
func (s Shared) Grade(d *analysis.Diagnostic) bool {
	name, set := s.severity[d.Code]
	if set && name != "off" {
		d.Severity = analysis.Severity(slices.Index(severities, name))
	}
	return name != "off"
}

// UnknownSwitches reports the switches that name neither one of some analyzers nor a plugin.
func (c *Config) UnknownSwitches(analyzers []*analysis.Analyzer) []analysis.Diagnostic {
	var known []string
	for _, a := range analyzers {
		known = append(known, a.Name)
	}
	for _, p := range c.Plugins {
		known = append(known, p.Name)
	}
	scratch := &Config{File: c.File, text: c.text, headers: map[string][][]int{}}
	for _, w := range c.Switches {
		if !slices.Contains(known, w.Name) {
			scratch.unknownKey(w.Name, scratch.section("analyzers", 0), known)
		}
	}
	return scratch.Diagnostics
}

func (c *Config) readShared(root map[string]any) {
	switches, section := c.table(root, "analyzers")
	for _, name := range slices.Sorted(maps.Keys(switches)) {
		if on, ok := switches[name].(bool); ok {
			c.Switches = append(c.Switches, Switch{name, on})
		} else {
			c.fail(c.find(name, section), "bad-setting", "%s is true or false, without quotes", name)
		}
	}
	codes, section := c.table(root, "severity")
	c.severity = map[string]string{}
	for _, code := range slices.Sorted(maps.Keys(codes)) {
		switch name, _ := codes[code].(string); {
		case !slices.Contains(severities, name):
			c.fail(c.find(code, section), "bad-setting", `a severity is "error", "warning", "info", "hint" or "off"`)
		case code == "syntax" && name != "error":
			c.fail(c.find(code, section), "bad-setting", "syntax is always an error")
		default:
			c.severity[code] = name
		}
	}
	c.eachTable(root, "plugin", c.readPlugin)
}

func (c *Config) table(root map[string]any, key string) (map[string]any, source.Span) {
	table, ok := root[key].(map[string]any)
	if !ok && root[key] != nil {
		c.fail(c.find(key, source.Span{End: len(c.File.Text)}), "bad-setting", "put these settings, one a line, under the line [%s]", key)
	}
	return table, c.section(key, 0)
}

func (c *Config) readPlugin(settings map[string]any, section source.Span) {
	p, reported := &Plugin{Dir: filepath.Dir(c.File.Path), Timeout: defaultTimeout}, len(c.Diagnostics)
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		value, at := settings[key], c.find(key, section)
		switch text, isText := value.(string); key {
		case "name":
			if p.Name = text; !isPluginName(text) {
				c.fail(at, "bad-setting", `name is one short word in quotes, such as "style"`)
			} else if slices.ContainsFunc(c.Plugins, func(other *Plugin) bool { return other.Name == text }) {
				c.fail(at, "bad-setting", "another plugin is already named %s", text)
			}
		case "doc":
			if p.Doc = text; !isText {
				c.fail(at, "bad-setting", "doc is a sentence in quotes")
			}
		case "command":
			if p.Command, p.Span = words(value), at; p.Command == nil {
				c.fail(at, "bad-setting", `command lists a program and its arguments, such as ["python3", "style.py"]`)
			}
		case "timeout":
			p.Timeout = time.Duration(c.positive(key, value, at) * float64(time.Second))
		default:
			c.unknownKey(key, section, pluginKeys)
		}
	}
	if p.Name != "" && p.Command != nil {
		c.Plugins = append(c.Plugins, p)
	} else if len(c.Diagnostics) == reported {
		c.fail(c.find("plugin", section), "bad-setting", `a plugin needs two lines such as name = "style" and command = ["python3", "style.py"]`)
	}
}

// words returns nil unless value is a command.
func words(value any) []string {
	items, _ := value.([]any)
	var command []string
	for i, item := range items {
		word, ok := item.(string)
		if !ok || i == 0 && word == "" || strings.ContainsRune(word, 0) {
			return nil
		}
		command = append(command, word)
	}
	return command
}

// isPluginName counts for itself: a counted pattern takes milliseconds to compile, at every start.
func isPluginName(name string) bool {
	return utf8.RuneCountInString(name) <= 40 && pluginName.MatchString(name)
}
