// Package yamlnode reads and writes the nodes of a scenario's YAML, keeping the path and
// the line of each for messages. It knows none of a scenario's keys.
package yamlnode

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/fitq/fitq/internal/units"
)

// The limits on a document.
const (
	maxNesting = 20
	maxAliased = 1_000_000 // values that the aliases stand for
	// bytesPerValue is how much aliased text counts as one more value.
	bytesPerValue = 64
	// maxRejoined is the longest text that is put together again from its pieces.
	maxRejoined = 1 << 12
)

// An Error is a mistake at one place in a document.
type Error struct {
	Line int // 0 if it is unknown
	Path string
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

// A Value is a node of a YAML document, with the path that leads to it.
type Value struct {
	*yaml.Node
	Path  string
	Lines map[string]int // takes the line of each path that is read; nil for a value from no file
}

// Errorf is a mistake in v.
func (v Value) Errorf(format string, args ...any) error {
	at := &Error{Path: v.Path, Err: fmt.Errorf(format, args...)}
	if v.Lines != nil {
		at.Line = v.Line
	}
	return at
}

// Child is the node that stands under a key of v, on the line given.
func (v Value) Child(key string, node *yaml.Node, line int) Value {
	child := Value{node, strings.TrimPrefix(v.Path+"."+key, "."), v.Lines}
	if node.Kind == yaml.AliasNode {
		child.Node = node.Alias
	}
	if v.Lines != nil {
		v.Lines[child.Path] = line
	}
	return child
}

// Empty reports whether nothing, or null, was written.
func (v Value) Empty() bool { return v.Kind == yaml.ScalarNode && v.ShortTag() == "!!null" }

// Text returns a single value as it was written.
func (v Value) Text() (string, error) {
	if v.Kind != yaml.ScalarNode {
		return "", v.Errorf("a single value is needed here, not a list or keys")
	}
	return v.Value, nil
}

// Items returns the members of a list, each under the path of the list.
func (v Value) Items() ([]Value, error) {
	if v.Kind != yaml.SequenceNode {
		return nil, v.Errorf("a list is needed here: [a, b], or a line starting with \"- \" for each member")
	}
	items := make([]Value, len(v.Content))
	for i, node := range v.Content {
		if items[i] = (Value{node, v.Path, v.Lines}); node.Kind == yaml.AliasNode {
			items[i].Node = node.Alias
		}
	}
	return items, nil
}

// A Pair is a key of a mapping with its value.
type Pair struct{ Key, Value *yaml.Node }

// Pairs returns what a mapping holds, along with what it takes from others by the key <<.
func (v Value) Pairs() ([]Pair, error) {
	if v.Kind != yaml.MappingNode {
		return nil, v.Errorf("keys with values are needed here, such as {a: 1, b: 2}")
	}
	var own, merged []Pair
	seen := map[string]bool{}
	for _, p := range rejoin(v.Node) {
		at := Value{p.Key, v.Path, v.Lines}
		switch {
		case p.Key.Kind != yaml.ScalarNode:
			return nil, at.Errorf("a key must be a plain name")
		case p.Key.ShortTag() == "!!merge":
			more, err := v.Child("<<", p.Value, p.Key.Line).inherited()
			if err != nil {
				return nil, err
			}
			merged = append(merged, more...)
		case seen[p.Key.Value]:
			return nil, at.Errorf("the key %q is given twice", p.Key.Value)
		default:
			own, seen[p.Key.Value] = append(own, p), true
		}
	}
	for _, p := range merged {
		if !seen[p.Key.Value] {
			own, seen[p.Key.Value] = append(own, p), true
		}
	}
	return own, nil
}

// inherited returns the pairs of a mapping, or of a list of them.
func (v Value) inherited() ([]Pair, error) {
	parents, err := v.Items()
	if err != nil {
		return v.Pairs()
	}
	var all []Pair
	for _, parent := range parents {
		more, err := parent.Pairs()
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// rejoin pairs up a mapping's nodes. Between braces YAML cuts a value at every
// comma, so that {a: gamma(shape=2, scale=1)} has a key "scale=1)". This puts it back.
func rejoin(mapping *yaml.Node) []Pair {
	var pairs []Pair
	open := 0 // parentheses in the last value
	for nodes := range slices.Chunk(mapping.Content, 2) {
		key, val := nodes[0], nodes[1]
		piece := val.Value
		continues := open > 0 && open < maxNesting && val.ShortTag() == "!!null"
		if continues && len(pairs[len(pairs)-1].Value.Value) < maxRejoined {
			whole := *pairs[len(pairs)-1].Value
			whole.Value += ", " + key.Value
			pairs[len(pairs)-1].Value, piece = &whole, key.Value
		} else {
			pairs, open = append(pairs, Pair{key, val}), 0
		}
		open += strings.Count(piece, "(") - strings.Count(piece, ")")
	}
	return pairs
}

// Decode reads one YAML document, within the limits on nesting and aliases.
func Decode(text []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var document, second yaml.Node
	err := decoder.Decode(&document)
	switch {
	case errors.Is(err, io.EOF), err == nil && len(document.Content) == 0:
		return nil, &Error{Err: errors.New("it is empty, where sources and stations are needed")}
	case err != nil:
		return nil, syntaxError(err)
	}
	if err := decoder.Decode(&second); err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(err)
	}
	if len(second.Content) > 0 && !(Value{Node: second.Content[0]}).Empty() {
		err := errors.New("a second document starts here; a file holds one scenario")
		return nil, &Error{Line: second.Line, Err: err}
	}
	budget := maxAliased
	return document.Content[0], checkSize(document.Content[0], 1, false, &budget)
}

func syntaxError(err error) error {
	parts := regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`).FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1]) // 0 if the parser names none
	problem, advice := parts[2], "check the indentation, colons and quotes here and just below"
	switch {
	case strings.Contains(problem, "max depth"):
		return tooDeep(line)
	case strings.Contains(problem, "expected ','"):
		advice = "between brackets, put a model that holds a list in quotes"
	}
	return &Error{Line: line, Err: fmt.Errorf("this is not YAML: %s; %s", problem, advice)}
}

func tooDeep(line int) error {
	return &Error{Line: line, Err: fmt.Errorf("values are nested deeper than the limit of %d", maxNesting)}
}

// checkSize walks a document as if its aliases were written out, at a cost to the budget for each value that they add.
func checkSize(node *yaml.Node, depth int, aliased bool, budget *int) error {
	if depth > maxNesting {
		return tooDeep(node.Line)
	}
	if node.Kind == yaml.AliasNode {
		node, aliased = node.Alias, true
	}
	if aliased {
		if *budget -= 1 + len(node.Value)/bytesPerValue; *budget < 0 {
			err := fmt.Errorf("the aliases stand for more values than the limit of %s", units.Count(maxAliased))
			return &Error{Line: node.Line, Err: err}
		}
	}
	for _, child := range node.Content {
		if err := checkSize(child, depth+1, aliased, budget); err != nil {
			return err
		}
	}
	return nil
}

// Plain is a node that is written without quotes, where YAML allows.
func Plain(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if node.ShortTag() == "!!null" || text == "<<" {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// Mapping is a node of the pairs that have a value, or nil if none has.
func Mapping(pairs []Pair) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, p := range pairs {
		if p.Value != nil {
			node.Content = append(node.Content, p.Key, p.Value)
		}
	}
	if node.Content == nil {
		return nil
	}
	return node
}
