[(definition) (rule) (evaluation) (comment)] @fold
