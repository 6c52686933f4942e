package theory

func (s *system) lossChain() error { return s.needs("processor sharing", s.unlimited) }
