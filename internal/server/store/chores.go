package store

import "google.golang.org/protobuf/proto"

// One Forget names so many clients at most, with answers of so many bytes, since applying it reads each.
const mostForgotten, mostForgottenBytes = 4096, 8 << 20

// chore wraps housekeeping in a command that every version of kmst can take.
func chore(c isCommand_Chore) *Command { return &Command{Kind: new(Command_Drop), Chore: c} }

// Command returns the entry of the log that records the build.
func (b *Build) Command() *Command { return chore(&Command_Build{b}) }

// UnfinishedBuild is the graph's note of a build, unless a later commit has shown that an engine can be built.
func (g *Graph) UnfinishedBuild() *Build {
	if g.GetBuild().GetVersion() != g.GetVersion() {
		return nil
	}
	return g.GetBuild()
}

// noteBuild leaves the graph's version as it is, because no answer depends on the note.
func (c *change) noteBuild(b *Build) {
	g := proto.CloneOf(c.Graph(b.Id))
	if g == nil {
		return
	}
	g.Build = b
	if len(b.Nodes) == 0 {
		g.Build = nil
	}
	c.save(g)
}

// ForgetAnswers passes on commands that between them delete a graph's answers from before a Unix time.
func (s *Store) ForgetAnswers(g *Graph, before int64, commit func(*Command) error) error {
	var clients []string
	bytes := 0
	flush := func() error {
		if clients == nil {
			return nil
		}
		command := chore(&Command_Forget{&Forget{Id: g.Id, Clients: clients, Before: before}})
		clients, bytes = nil, 0
		return commit(command)
	}
	err := s.eachAnswerBefore(g, before, func(key []byte, size int) error {
		clients = append(clients, string(key[dataPrefixLength:]))
		bytes += size
		if len(clients) < mostForgotten && bytes < mostForgottenBytes {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

func (s *Store) eachAnswerBefore(g *Graph, before int64, visit func(key []byte, size int) error) error {
	return each(s.db, answers.prefix(g.Number), (answers + 1).prefix(g.Number), func(key, value []byte) error {
		var answer Answer
		if err := proto.Unmarshal(value, &answer); err != nil || answer.Given >= before {
			return err
		}
		return visit(key, len(value))
	})
}

// forget spares a client that has been answered again since the leader looked.
func (c *change) forget(f *Forget) error {
	g := c.Graph(f.Id)
	if g == nil {
		return nil
	}
	view := c.View(g)
	for _, client := range f.Clients {
		answer, err := view.Answer(client)
		if err != nil {
			return err
		}
		if answer != nil && answer.Given < f.Before {
			c.delete(append(answers.prefix(g.Number), client...))
		}
	}
	return nil
}

// expire is what the leaders of data format 1 write in place of Forget.
func (c *change) expire(before int64) error {
	for _, g := range c.Graphs() {
		err := c.eachAnswerBefore(g, before, func(key []byte, _ int) error {
			c.delete(key)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
