import sys

from algsynth.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
