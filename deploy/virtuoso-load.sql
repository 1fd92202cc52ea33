ld_dir('/usr/share/proj', '*.*', 'urn:portolan:data');
rdf_loader_run();
checkpoint;
