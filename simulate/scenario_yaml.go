package simulate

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

// A value is a node of a YAML document, with the path that leads to it.
type value struct {
	*yaml.Node
	path  string
	lines map[string]int // takes the line of each path that is read; nil for a value from no file
}

func (v value) errorf(format string, args ...any) error {
	at := &PathError{Path: v.path, Err: fmt.Errorf(format, args...)}
	if v.lines != nil {
		at.Line = v.Line
	}
	return at
}

// child is the node that stands under a key of v, on the line given.
func (v value) child(key string, node *yaml.Node, line int) value {
	child := value{node, strings.TrimPrefix(v.path+"."+key, "."), v.lines}
	if node.Kind == yaml.AliasNode {
		child.Node = node.Alias
	}
	if v.lines != nil {
		v.lines[child.path] = line
	}
	return child
}

func (v value) empty() bool { return v.Kind == yaml.ScalarNode && v.ShortTag() == "!!null" }

func (v value) text() (string, error) {
	if v.Kind != yaml.ScalarNode {
		return "", v.errorf("a single value is needed here, not a list or keys")
	}
	return v.Value, nil
}

// items returns the members of a list, each under the path of the list.
func (v value) items() ([]value, error) {
	if v.Kind != yaml.SequenceNode {
		return nil, v.errorf("a list is needed here: [a, b], or a line starting with \"- \" for each member")
	}
	items := make([]value, len(v.Content))
	for i, node := range v.Content {
		if items[i] = (value{node, v.path, v.lines}); node.Kind == yaml.AliasNode {
			items[i].Node = node.Alias
		}
	}
	return items, nil
}

// A pair is a key of a mapping with its value.
type pair struct{ key, value *yaml.Node }

// pairs returns what a mapping holds, along with what it takes from others by the key <<.
func (v value) pairs() ([]pair, error) {
	if v.Kind != yaml.MappingNode {
		return nil, v.errorf("keys with values are needed here, such as {a: 1, b: 2}")
	}
	var own, merged []pair
	seen := map[string]bool{}
	for _, p := range rejoin(v.Node) {
		at := value{p.key, v.path, v.lines}
		switch {
		case p.key.Kind != yaml.ScalarNode:
			return nil, at.errorf("a key must be a plain name")
		case p.key.ShortTag() == "!!merge":
			more, err := v.child("<<", p.value, p.key.Line).inherited()
			if err != nil {
				return nil, err
			}
			merged = append(merged, more...)
		case seen[p.key.Value]:
			return nil, at.errorf("the key %q is given twice", p.key.Value)
		default:
			own, seen[p.key.Value] = append(own, p), true
		}
	}
	for _, p := range merged {
		if !seen[p.key.Value] {
			own, seen[p.key.Value] = append(own, p), true
		}
	}
	return own, nil
}

// inherited returns the pairs of a mapping, or of a list of them.
func (v value) inherited() ([]pair, error) {
	parents, err := v.items()
	if err != nil {
		return v.pairs()
	}
	var all []pair
	for _, parent := range parents {
		more, err := parent.pairs()
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// rejoin pairs up a mapping's nodes. Between braces YAML cuts a value at every
// comma, so that {a: gamma(shape=2, scale=1)} has a key "scale=1)". This puts it back.
func rejoin(mapping *yaml.Node) []pair {
	var pairs []pair
	open := 0 // parentheses in the last value
	for nodes := range slices.Chunk(mapping.Content, 2) {
		key, val := nodes[0], nodes[1]
		piece := val.Value
		if open > 0 && open < maxNesting && val.ShortTag() == "!!null" && len(pairs[len(pairs)-1].value.Value) < 1<<12 {
			whole := *pairs[len(pairs)-1].value
			whole.Value += ", " + key.Value
			pairs[len(pairs)-1].value, piece = &whole, key.Value
		} else {
			pairs, open = append(pairs, pair{key, val}), 0
		}
		open += strings.Count(piece, "(") - strings.Count(piece, ")")
	}
	return pairs
}

// decode reads one YAML document, within the limits on nesting and aliases.
func decode(text []byte) (*yaml.Node, error) {
	if len(text) > maxScenarioBytes {
		return nil, &PathError{Err: fmt.Errorf("it is larger than the limit of %d MiB; keep long models in files of their own", maxScenarioBytes>>20)}
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var document, second yaml.Node
	err := decoder.Decode(&document)
	switch {
	case errors.Is(err, io.EOF), err == nil && len(document.Content) == 0:
		return nil, &PathError{Err: errors.New("it is empty, where sources and stations are needed")}
	case err != nil:
		return nil, syntaxError(err)
	}
	if err := decoder.Decode(&second); err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(err)
	}
	if len(second.Content) > 0 && !(value{Node: second.Content[0]}).empty() {
		return nil, &PathError{Line: second.Line, Err: errors.New("a second document starts here; a file holds one scenario")}
	}
	budget := maxAliased
	return document.Content[0], checkSize(document.Content[0], 1, false, &budget)
}

func syntaxError(err error) error {
	parts := regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`).FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1]) // 0 if the parser names none
	switch problem := parts[2]; {
	case strings.Contains(problem, "max depth"):
		return tooDeep(line)
	case strings.Contains(problem, "expected ','"):
		return &PathError{Line: line, Err: fmt.Errorf("this is not YAML: %s; between brackets, put a model that holds a list in quotes", problem)}
	default:
		return &PathError{Line: line, Err: fmt.Errorf("this is not YAML: %s; check the indentation, colons and quotes here and just below", problem)}
	}
}

func tooDeep(line int) error {
	return &PathError{Line: line, Err: fmt.Errorf("values are nested deeper than the limit of %d", maxNesting)}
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
		if *budget -= 1 + len(node.Value)/64; *budget < 0 {
			return &PathError{Line: node.Line, Err: fmt.Errorf("the aliases stand for more values than the limit of %s", units.Count(maxAliased))}
		}
	}
	for _, child := range node.Content {
		if err := checkSize(child, depth+1, aliased, budget); err != nil {
			return err
		}
	}
	return nil
}

// plain is a node that is written without quotes, where YAML allows.
func plain(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if node.ShortTag() == "!!null" || text == "<<" {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// mapping is a node of the pairs that have a value, or nil if none has.
func mapping(pairs []pair) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, p := range pairs {
		if p.value != nil {
			node.Content = append(node.Content, p.key, p.value)
		}
	}
	if node.Content == nil {
		return nil
	}
	return node
}
