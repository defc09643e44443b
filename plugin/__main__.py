from fiada.cli import main

main()
