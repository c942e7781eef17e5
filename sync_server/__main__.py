from sync_server.cli.main import main

main()
