SELECT 'one' -- a line break joins them
    'string', E'and\n'
    'it\'s one too';
